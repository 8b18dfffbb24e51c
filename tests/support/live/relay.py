"""Answers the formulas' questions, which the stand-in for FuzzyBridge leaves in a folder."""

import contextlib
import threading


class Relay:
    """A thread that polls the folder. `reply` makes each answer; `asked` lists the questions."""

    def __init__(self, folder, reply):
        self.folder, self.reply, self.asked = folder, reply, []
        folder.mkdir()
        self._done, self._listening = threading.Event(), threading.Event()
        threading.Thread(target=self._watch, daemon=True).start()

    @contextlib.contextmanager
    def listening(self):
        """Look for questions while VBA runs. Polling all the time would slow every other test."""
        self._listening.set()
        try:
            yield
        finally:
            self._listening.clear()

    def _watch(self):
        question, draft, reply = (self.folder / name for name in ("question", "draft", "reply"))
        while self._listening.wait() and not self._done.wait(0.002):
            # The VBA deletes the question before the reply.
            if reply.exists() or not question.exists():
                continue
            if (text := question.read_text("latin-1")).endswith("\n"):
                self.asked.append(text[:-1])
                try:
                    draft.write_text(f"{self.reply(text[:-1])}\n", "ascii")
                except Exception as error:
                    # LibreOffice would wait for ever.
                    draft.write_text(f"{error!a}\n")
                draft.replace(reply)

    def close(self):
        self._done.set()
        self._listening.set()
