"""Examples in a planner's own layout, with a linked model. Their data is made up."""

from dataclasses import replace
from itertools import chain

from xlfuzzy.sheet.page import Page
from xlfuzzy.sheet.pages import theme
from xlfuzzy.sheet.pages.examples.planner_sheet import (
    CALCULATED,
    INPUT,
    TOTAL,
    VARIABLE,
    PlannerSheetBuilder,
)
from xlfuzzy.sheet.pages.templates.template import FormulaWithValue, Template


def transport_grid(title: str) -> tuple[Page, Template]:
    """The transport example: a grid of shipments, with vague freight rates and a budget."""
    about = "How many pallets should each plant send to each region this month?"
    sheet = PlannerSheetBuilder(title, "Transport", about)
    plants, regions = ["Harbour", "Hill", "Valley"], ["North", "East", "South", "West"]
    sheet.heading(5, "Freight per pallet", regions)
    sheet.put("A6:A8", plants)
    sheet.put("B6:E8", [14, 22, 31, 26, 27, 12, 19, 33, 35, 28, 16, 21], INPUT)

    sheet.heading(10, "Pallets sent", [*regions, "Sent", "Capacity"])
    sheet.put("A11:A15", [*plants, "Received", "Ordered"])
    sheet.put("B11:E13", [0] * 12, VARIABLE)
    sheet.formulas("F11:F13", [f"=SUM(B{row}:E{row})" for row in (11, 12, 13)])
    sheet.put("G11:G13", [520, 420, 300], INPUT)
    sheet.formulas("B14:E14", [f"=SUM({column}11:{column}13)" for column in "BCDE"])
    sheet.put("B15:E15", [300, 350, 320, 260], INPUT)
    sheet.put("A17", ["Freight in all"], replace(theme.LABEL, bold=True))
    sheet.formulas("B17", ["=SUMPRODUCT(B6:E8,B11:E13)"], TOTAL)
    sheet.put("A18", ["Budget"])
    sheet.put("B18", [22000], INPUT)

    sheet.limits("{A} capacity", "F11:F13", "<=", "G11:G13", 0.1)
    sheet.limits("{10} orders", "B14:E14", ">=", "B15:E15", 0.05)
    rates = ("Freight per pallet", "B6:E8", 0.15)
    budget: dict[str, list[object]] = {
        "goal": [FormulaWithValue(f"={sheet.at('B18')}")],
        "goal_tolerance": [3000],
    }
    return sheet.linked(("Freight", "B17"), ("Pallets sent", "B11:E13"), [rates], budget)


def production_stock(title: str) -> tuple[Page, Template]:
    """The production example: stock carried from month to month, with a vague sales forecast."""
    about = "How much should be made each month, to be 95% sure of the safety stock?"
    sheet = PlannerSheetBuilder(title, "Production and stock", about)
    products, months, columns = ["Fans", "Heaters"], ["Jul", "Aug", "Sep", "Oct"], "BCDE"
    sheet.heading(5, "Product", ["Hours each", "Cost each", "Storage each", "Opening stock"])
    sheet.put("A6:A7", products)
    sheet.put(
        "B6:E7", [0.5, 18, 1.2, 150, 0.8, 26, 0.9, 80], replace(INPUT, number_format="General")
    )
    sheet.page.heights[5] = 30
    for row, label in ((9, "Sales forecast"), (13, "Make"), (17, "Closing stock")):
        sheet.heading(row, label, months)
        sheet.put(f"A{row + 1}:A{row + 2}", products)
    sales = [900, 700, 400, 200, 100, 250, 700, 1200]
    sheet.put("B10:E11", sales, INPUT)
    sheet.put("B14:E15", sales, VARIABLE)
    before = [[f"E{6 + at}", *(f"{c}{18 + at}" for c in columns[:-1])] for at in (0, 1)]
    sheet.formulas(
        "B18:E19",
        [
            f"={stock}+{column}{14 + at}-{column}{10 + at}"
            for at in (0, 1)
            for stock, column in zip(before[at], columns, strict=True)
        ],
    )
    sheet.heading(21, "Works", months)
    sheet.put("A22:A26", ["Hours used", "Hours at hand", "In store", "Room in store", "Cost"])
    sheet.formulas("B22:E22", [f"=SUMPRODUCT($B$6:$B$7,{c}14:{c}15)" for c in columns])
    sheet.put("B23:E23", [780, 680, 840, 840], INPUT)
    sheet.formulas("B24:E24", [f"=SUM({c}18:{c}19)" for c in columns])
    sheet.put("B25:E25", [800] * 4, INPUT)
    costs = [
        f"=SUMPRODUCT($C$6:$C$7,{c}14:{c}15)+SUMPRODUCT($D$6:$D$7,{c}18:{c}19)" for c in columns
    ]
    sheet.formulas("B26:E26", costs, replace(CALCULATED, number_format="#,##0"))
    sheet.put("A28", ["Safety stock of each"])
    sheet.put("B28", [50], INPUT)
    sheet.put("A29", ["Cost in all"], replace(theme.LABEL, bold=True))
    sheet.formulas("B29", ["=SUM(B26:E26)"], TOTAL)

    sheet.limits("{A} left in {17}", "B18:E19", ">=", "B28")
    sheet.limits("Hours in {21}", "B22:E22", "<=", "B23:E23", 0.1)
    sheet.limits("Store in {21}", "B24:E24", "<=", "B25:E25", 0.2)
    forecast = ("Sales forecast", "B10:E11", 0.05)
    return sheet.linked(("Cost", "B29"), ("Make", "B14:E15"), [forecast], confidence=0.95)


def feed_blend(title: str) -> tuple[Page, Template]:
    """The blending example: the cheapest feed that meets its label, with vague contents."""
    about = "What is the cheapest feed that meets its label 9 times in 10, as its contents vary?"
    sheet = PlannerSheetBuilder(title, "Feed blend", about)
    ingredients = {
        "Maize": (210, 0.09, 0.025, 0.04, 12),
        "Barley": (190, 0.11, 0.055, 0.02, 8),
        "Soya meal": (430, 0.46, 0.06, 0.015, 6),
        "Rapeseed meal": (290, 0.34, 0.12, 0.03, 4),
        "Wheat bran": (150, 0.16, 0.10, 0.04, 5),
    }
    prices, *contents, stocks = zip(*ingredients.values(), strict=True)
    share = replace(INPUT, number_format="0.0%")
    sheet.heading(5, "Ingredient", ["Price a tonne", "Protein", "Fibre", "Fat", "At hand", "Use"])
    sheet.put("A6:A10", list(ingredients))
    sheet.put("B6:B10", prices, INPUT)
    sheet.put("C6:E10", list(chain(*zip(*contents, strict=True))), share)
    sheet.put("F6:F10", stocks, INPUT)
    sheet.put("G6:G10", [0] * 5, replace(VARIABLE, number_format="0.00;-0.00;–"))
    sheet.page.widths[2] = 13

    tonnes = replace(CALCULATED, number_format="0.00")
    sheet.heading(12, "The batch", ["Weight", "Protein", "Fibre", "Fat"])
    sheet.put("A13:A16", ["Rule", "Share wanted", "Tonnes wanted", "Tonnes in the blend"])
    sheet.put(
        "B13:E13",
        ["exactly", "at least", "at most", "at least"],
        replace(CALCULATED, align="right"),
    )
    sheet.put("B14", [], CALCULATED)
    sheet.put("C14:E14", [0.19, 0.06, 0.028], share)
    sheet.put("B15", [20], replace(INPUT, number_format="0.00"))
    sheet.formulas("C15:E15", [f"={column}14*$B$15" for column in "CDE"], tonnes)
    blend = [f"=SUMPRODUCT({column}6:{column}10,$G$6:$G$10)" for column in "CDE"]
    sheet.formulas("B16:E16", ["=SUM(G6:G10)", *blend], tonnes)
    sheet.put("A18", ["Cost of the batch"], replace(theme.LABEL, bold=True))
    sheet.formulas("B18", ["=SUMPRODUCT(B6:B10,G6:G10)"], TOTAL)

    sheet.limits("{12}", "B16", "=", "B15")
    sheet.limits("{12}", "C16", ">=", "C15")
    sheet.limits("{12}", "D16", "<=", "D15")
    sheet.limits("{12}", "E16", ">=", "E15")
    sheet.limits("{A} at hand", "G6:G10", "<=", "F6:F10")
    vague = [("Prices", "B6:B10", 0.1), ("Contents", "C6:E10", 0.05)]
    return sheet.linked(("Cost", "B18"), ("Tonnes to use", "G6:G10"), vague, confidence=0.9)
