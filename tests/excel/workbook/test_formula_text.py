import pytest

from xlfuzzy.excel.workbook.formula_text import to_file_syntax


@pytest.mark.parametrize(
    ("shown", "held"),
    [
        ("[@Price]*[@[Units made]]", "Own[[#This Row],[Price]]*Own[[#This Row],[Units made]]"),
        ("SUM(Stock[@[Jan]:[Mar]])", "SUM(Stock[[#This Row],[Jan]:[Mar]])"),
        ("SUM([Price])+SUM(Stock[@])", "SUM(Own[Price])+SUM(Stock[#This Row])"),
        ("SUM(B2#,'A #1'!$C$3#)", "SUM(ANCHORARRAY(B2),ANCHORARRAY('A #1'!$C$3))"),
        ("Stock[[#Totals],[No'#]]", None),
        ('IF(A1="[@x] B2#",#N/A,Plan!#REF!)', None),
        ("[Rates.xlsx]Fuel!A1+'C:\\x\\[Rates 2.xlsx]Fuel'!A1", None),
    ],
)
def test_short_forms_are_spelt_out(shown, held):
    assert to_file_syntax(shown, "Own") == (held or shown)
