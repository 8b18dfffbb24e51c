"""Seeded formulas of the kinds that planners write, over a made-up table in A1:H12."""

import random
import re

_PLACES = ["North", "South", "east", "North East", "Depot 7"]
_ROWS = 12

ROUNDING = """
INT({x}) ; INT({d}*100) ; INT(-{d}*100) ; TRUNC({x},{k}) ; TRUNC({d}*100) ; ROUND({x},{k})
ROUND({d}+0.005,2) ; ROUND(-{d}-0.005,2) ; ROUND({i}*50,-2) ; ROUNDUP({x},{k}) ; ROUNDUP({d}*100,0)
ROUNDDOWN({x},{k}) ; ROUNDDOWN({d}*100,0) ; FLOOR({d},{step}) ; CEILING({d},{step})
FLOOR(-{d},{step}) ; CEILING(-{d},{step}) ; FLOOR(-{d},-{step}) ; CEILING(-{d},-{step})
_xlfn.FLOOR.MATH({x},{step}) ; _xlfn.CEILING.MATH({x},{step}) ; _xlfn.FLOOR.MATH(-{d},{step},1)
_xlfn.CEILING.MATH(-{d},{step},1) ; _xlfn.CEILING.MATH({d}*100) ; _xlfn.FLOOR.PRECISE({x},{step})
_xlfn.CEILING.PRECISE({x},{step}) ; MROUND({d},{step}) ; MOD({d},{step}) ; MOD({x},{i})
MOD({i},-{i}) ; QUOTIENT({d},{step}) ; EVEN({d}*100) ; ODD({d}*100) ; IF(ISEVEN({d}*100),1,2)
IF(ISODD({x}),1,2) ; SIGN({d}+0.1-0.1-{same}) ; ROUND({m},1) ; INT({m}) ; MOD({i},0)
"""
ARITHMETIC = """
{x} ; {x}*{x}-{x} ; -{i}^2 ; 2^{k}^2 ; {d}%*{i} ; {m}+1 ; -{m} ; {m}*{m} ; 1/({i}-{i}) ; ABS({x})
SQRT({x}) ; POWER({d},{k}) ; EXP({k}) ; LN({x}) ; LOG({d},2) ; LOG10({d}) ; PI()*{d} ; FACT({i})
COMBIN(12,{i}) ; GCD({i},{i}) ; LCM({i},{i}) ; PRODUCT({N}) ; SUMSQ({N}) ; N({m}) ; ABS({m})
SIN({x})+COS({x}) ; TAN({d})+ATAN({x}) ; RADIANS({d})+DEGREES({d}) ; GCD(B1:B3) ; LOG({d})
(-8)^(1/3) ; (-{d})^0.5 ; 10^400 ; 1E+200*1E+200 ; EXP({m}) ; FACT({d}) ; -{t} ; +{t} ; --({i}>5)
ROUND({d}*1E+6,-{i}) ; ROUND({d}/1E+9,{i}) ; ROUND({x},) ; INT(({d}+100-100)*100) ; LN(0)
ROUNDDOWN(({d}+1000-1000)*100,0) ; ROUND({d}+1000.005-1000,2) ; MOD(-{d},{step}) ; MOD({d}*1E+6,7)
FLOOR({d},0) ; CEILING({d},0) ; FLOOR({d},-1) ; MROUND({d},-1) ; MROUND(-{d},-{step}) ; 0^{k}
"""
LOGIC = """
IF({d}+0.1+0.2{op}{same}+0.3,1,2) ; IF({d}*3/3{op}{same},1,2) ; IF({d}+0.1+0.2-0.3-{same}=0,1,2)
IF({d}+0.1-0.1-{same},1,2) ; IF(SUM({d},0.1,-0.1,-{same})=0,1,2) ; IF({m}{op}{m},1,2)
IF({t}{op}{t},1,2) ; IF({m}{op}{i},1,2) ; IF({m}="",1,2) ; IF({t}="NORTH",1,2) ; ({d}>{d})*{i}
IF(AND({d}>{d},{i}<6),1,2) ; IF(OR({d}>{d},NOT({i}<6)),1,2) ; IF(_xlfn.XOR({i}>5,{i}>5),1,2)
IFERROR({i}/({i}-{i}),-1) ; IFERROR({m}*2,-1) ; _xlfn.IFNA(MATCH({i},B1:B12,0),-1)
_xlfn.IFS({i}>8,1,{i}>4,2,TRUE,3) ; _xlfn.SWITCH({t},"north",1,"South",2,3) ; IF({i}>5,,4)
_xlfn.SWITCH({i}*0.1,0.3,1,0.6,2,0.7,3,4) ; CHOOSE({k}+1,{d},{d},{d}) ; CHOOSE({d}/10+1,1,2,3,4)
IF(ISNUMBER({m}),1,2) ; IF(ISBLANK({m}),1,2) ; IF(ISTEXT({m}),1,2) ; IF(ISERROR({m}+1),1,2)
IF(ISNA(MATCH({i},B1:B12,0)),1,2) ; IF(ISERR(NA()),1,2) ; IF(ISNONTEXT({m}),1,2) ; IF({m},1,2)
IF(ISLOGICAL({i}>5),1,2) ; IF(ISREF({m}),1,2) ; IF(AND({R}),1,2) ; IF(OR({m},FALSE()),1,2)
IF(NOT({m}),1,2) ; IF(AND({t}="North",TRUE()),1,2) ; IF(({i}>5)=1,1,2) ; IF({i}>5,1)+0
IF("é"{op}{t},1,2) ; IF(OR({t}={"North","South"}),1,2) ; IF(AND({i}>5,1/0),1,2)
"""
TOTALS = """
SUM({R}) ; SUM({R},{m},{d}) ; SUM(A:A) ; AVERAGE({R}) ; MIN({R}) ; MAX({R},{m}) ; MIN({m},{d})
MAX({m},-1) ; AVERAGE({m},{d}) ; COUNT({R}) ; COUNTA({R}) ; COUNTBLANK({R}) ; MEDIAN({R})
LARGE({R},{k}+1) ; SMALL({R},{k}+1) ; STDEV({R}) ; _xlfn.STDEV.P({R}) ; VAR({R}) ; PRODUCT({R})
PERCENTILE({R},0.9) ; QUARTILE({R},1) ; RANK(A3,A1:A12) ; SUBTOTAL(9,{R}) ; SUBTOTAL(1,{R})
SLOPE({N},{N}) ; INTERCEPT({N},{N}) ; FORECAST({d},{N},{N}) ; CORREL({N},{N}) ; GEOMEAN({N})
NORMSINV({d}/30) ; _xlfn.NORM.INV(0.95,{d},{d}) ; NORMDIST({d},5,3,TRUE) ; SUMXMY2({N},{N})
_xlfn.STDEV.S({R},{d}) ; STDEVP({R}) ; _xlfn.VAR.S({R}) ; _xlfn.VAR.P({R}) ; NORMSDIST({x})
_xlfn.PERCENTILE.INC({R},{k}/2) ; _xlfn.QUARTILE.INC({R},3) ; _xlfn.RANK.EQ(B5,B1:B12,{k})
_xlfn.NORM.S.INV({d}/30) ; NORMINV(0.05,{d},{d}) ; _xlfn.NORM.DIST({d},5,3,FALSE) ; SLOPE({R},{R})
_xlfn.NORM.S.DIST({x},TRUE) ; SUBTOTAL({i},{R}) ; _xlfn.AGGREGATE(MIN({i},11),6,{R})
CORREL({R},{R})
SUM({i}>5,{d}) ; SUM("2",{d}) ; COUNT({m},{d},"2") ; COUNTA({m},{d}) ; COUNTBLANK(D1:D15)
SUM((A1:A3,B1:B3)) ; SUM(A1:B6 B4:E9) ; SUM(A1:A12*2) ; MEDIAN({m},{d},{R}) ; LARGE({R},{d})
SUM(LARGE({N},{1,2,3})) ; FORECAST({d},{R},{R}) ; MAX(C1:C12)
SUM(1:1) ; SUM(A1:A12)/COUNT(A:A)
"""
CONDITIONS = """
SUMIF({R},{c}) ; SUMIF({R},{c},{R}) ; SUMIF(C1:C12,{w},{R}) ; SUMIF(C:C,{t},A:A) ; COUNTIF({R},{c})
COUNTIF(C1:C12,{w}) ; AVERAGEIF({R},{c},{R}) ; SUMIFS({R},C1:C12,{w},{N},{c})
COUNTIFS({N},{c},C1:C12,{w}) ; AVERAGEIFS({R},{N},{c}) ; _xlfn.MAXIFS({R},C1:C12,{w})
_xlfn.MINIFS({R},{N},{c}) ; COUNTIF(E1:E12,{i}*0.1) ; SUMIF(E1:E12,"<="&{i}*0.1,B1:B12)
COUNTIF(H1:H12,{i}/10) ; SUMIF(H1:H12,"<="&{i}/10,B1:B12) ; SUMIF(C1:C12,{t},A1)
SUMIFS(A1:A12,F1:F12,">="&{day}) ; COUNTIF(D1:D12,"") ; COUNTIF(D1:D12,"<>") ; COUNTIF(D1:D12,"*")
COUNTIF(D1:D12,{m}) ; COUNTIF(D1:D12,"<>"&{m}) ; COUNTIF(D1:D12,"=") ; COUNTIF(C1:C12,">m")
SUM(SUMIF(C1:C12,{"North","South"},{R})) ; COUNTIF(F1:F12,">=2024-07-01") ; COUNTIF(C1:C12,"?*")
SUMIFS(A:A,C:C,{w},B:B,{c}) ; COUNTIF(D1:D15,"<>n/a") ; SUMIF(C1:C12,"North ",{N})
SUMIFS(A1:A12,B1:B11,4) ; COUNTIF(E1:E12,"<50%") ; COUNTIFS(A1:B12,{c}) ; COUNTIF(C1:C12,"N~*")
"""
ARRAYS = """
SUMPRODUCT({R},{R}) ; SUMPRODUCT({R}) ; SUMPRODUCT({R}*{N}) ; SUMPRODUCT((C1:C12={t})*{N})
SUMPRODUCT(--({N}{op}{d}),{R}) ; SUMPRODUCT(--(B1:B12*0.1{op}E1:E12)) ; SUMPRODUCT({N},A1:A11)
SUMPRODUCT(ROUND({N}*1.1,1)) ; SUMPRODUCT(ABS({N}-{d})) ; SUMPRODUCT(--(MOD(B1:B12,2)=0),{N})
SUMPRODUCT(INT({N}*100)) ; SUMPRODUCT(--ISNUMBER({R})) ; SUMPRODUCT(LEN(C1:C12))
SUMPRODUCT(--(LEFT(C1:C12,1)="N"),{N}) ; SUMPRODUCT((MONTH(F1:F12)={i})*{N}) ; SUMPRODUCT(SQRT({N}))
SUMPRODUCT(A1:B12*E1:E12) ; SUMPRODUCT(MMULT(A1:B2,A3:B4)) ; IFERROR(SUMPRODUCT(EXP(B1:B3)),0)
SUMPRODUCT(--ISNUMBER(SEARCH("th",C1:C12)),{N}) ; SUMPRODUCT(1/COUNTIF(C1:C12,C1:C12))
SUMPRODUCT(SUMIF(C1:C12,C1:C2,{N})) ; SUMPRODUCT({N}/1.1^B1:B12) ; SUMPRODUCT(--(D1:D12<>""))
SUMPRODUCT(A:A,B:B) ; SUMPRODUCT({d},{d}) ; SUMPRODUCT(--(ROW(A1:A12)<{i}),{N})
IFERROR(SUMPRODUCT(YEAR(F1:F12)),0) ; SUMPRODUCT(--(WEEKDAY(F1:F12,2)<6))
SUMPRODUCT(MIN(IF({N}>{d},{N})))
SUMPRODUCT({N}>{d},{N}) ; SUMPRODUCT(IF({N}>{d},{N},0)) ; SUMPRODUCT(TRANSPOSE(A1:B1),A2:A3)
SUMPRODUCT(CEILING({N},{step})) ; SUMPRODUCT(--(C1:C12&B1:B12={t}&{i})) ; SUMPRODUCT(-{N},{N})
SUMPRODUCT(COUNTIFS(C1:C12,C1:C3,B1:B12,">4")) ; SUMPRODUCT(--(TEXT(F1:F12,"mmm")="Jul"),{N})
SUMPRODUCT(PMT(E1:E12/10,B1:B12,-100)) ; SUMPRODUCT(MAX((C1:C12={t})*{N})) ; SUMPRODUCT(LN({N}))
SUMPRODUCT(--ISNUMBER(MATCH(B1:B12,{1,4,9},0)),{N})
"""
LOOKUPS = """
VLOOKUP({t},C1:E12,3,FALSE) ; VLOOKUP({i},B1:E12,4,0) ; VLOOKUP({d},G1:H12,2) ; MATCH({d},G1:G12)
VLOOKUP({t},C1:D12,2,FALSE)+1 ; VLOOKUP("nor*",C1:E12,3,FALSE) ; HLOOKUP(A1,A1:B12,{i},FALSE)
VLOOKUP({i},B1:E12,4,) ; MATCH({i},B1:B12,) ; MATCH({t},C1:C12,0) ; MATCH({i}*0.1,E1:E12,0)
MATCH({i}/10,H1:H12,0) ; MATCH({i}/10,H1:H12) ; INDEX({N},{i}) ; INDEX(A1:B12,{i},2)
INDEX({N},{d}/3+1) ; SUM(INDEX(A1:B12,0,2)) ; SUM(A1:INDEX(A1:A12,{i})) ; LOOKUP({d},G1:G12,A1:A12)
SUM(OFFSET(A1,{k},0,{i},1)) ; INDIRECT("A"&{i}) ; ROWS({R}) ; MATCH({m},B1:B12,0)
INDEX(A1:A12,MATCH(MAX(B1:B12),B1:B12,0)) ; VLOOKUP({i},B1:E12,5,0) ; COLUMN(C1)*ROW(A7)
INDEX({N},{i}*0.1/0.1) ; VLOOKUP({d},A1:B12,2) ; MATCH({d},G1:G12,-1) ; COLUMNS(A1:E2)
INDEX({N},13) ; LOOKUP(1E+99,{R}) ; LOOKUP(0.2,G1:H2,A1:A2)
LOOKUP(2,1/(C1:C12={t}),{N}) ; LOOKUP({d},G1:H12) ; LOOKUP({d},{0,5,10},{1,2,3}) ; MATCH(1E+99,{R})
MATCH(1,INDEX((C1:C12={t})*(B1:B12>3),0),0) ; VLOOKUP({m},D1:E12,2,0) ; VLOOKUP({t},C:E,3,0)
"""
TEXT = """
{t}&" "&{x} ; {d}*100&"" ; {i}/3&"" ; {m}&{m} ; LEN({x}) ; LEN({m}) ; LEFT({t},{k}) ; RIGHT({t})
MID({t},{i},2) ; UPPER({t})&LOWER({t}) ; PROPER({t}) ; TRIM("  a  "&{t}) ; FIND("th",{t})
SEARCH("E",{t}) ; SUBSTITUTE({t},"o","0") ; REPT("x",{k}) ; CONCATENATE({t},{x}) ; VALUE({m}&"0")
_xlfn.CONCAT({t},{x}) ; _xlfn.TEXTJOIN(",",TRUE,D1:D12,{x}) ; IF(EXACT({t},{t}),1,2) ; LEFT({x},3)
TEXT({x},"0.00") ; TEXT({d}+0.005,"0.00") ; TEXT({i},"000") ; TEXT({d}*1000,"#,##0")
TEXT({d},"0%") ; REPLACE({t},2,{k},{x}) ; VALUE("2024-03-05")-{day} ; DATEVALUE("2024-3-5")+0
TEXT({day},"yyyy-mm-dd") ; TEXT({day},"mmm") ; TEXT({day},"dddd") ; VALUE(RIGHT({t},1)) ; "5%"*{i}
"""
DATES_AND_MONEY = """
YEAR({day})*100+MONTH({day}) ; DAY({day}+{i}) ; WEEKDAY({day}) ; WEEKDAY({day},2) ; {day}-{day}
DATE(2024,{i}+6,{i}*4)+0 ; EDATE({day},{i})+0 ; EOMONTH({day},{k})+0 ; WEEKNUM({day})
_xlfn.ISOWEEKNUM({day}) ; NETWORKDAYS({day},{day}) ; WORKDAY({day},{i})+0 ; _xlfn.DAYS({day},{day})
YEARFRAC({day},{day}) ; DATEDIF(F1-400,{day},"m") ; HOUR({i}/24) ; MINUTE({d}/24)
TIME({i},30,0)*24 ; PPMT({d}%,1,{i},1000) ; YEARFRAC({day},{day},{k}+1) ; WEEKNUM({day},2)
NETWORKDAYS(F1,F1+200,F1:F12) ; WORKDAY({day},90,F1:F12)+0 ; IF(TODAY()<=NOW(),1,2)
EDATE({day},-{d})+0 ; EOMONTH({day},-{i})+0 ; DATEDIF(F1-400,{day},"y") ; DATE(2024,{d},{d})+0
YEAR("2024-03-05") ; PMT(0,{i},-1000) ; PMT({d}%,{i},-1000,100,1) ; HOUR({d})+MINUTE({x}^2)
IF({day}>DATE(2024,6,30),1,2) ; DATE(2024,{i},1)&"" ; COUNTIF(F1:F12,">"&DATE(2024,{i},1))
PMT({d}%,{i},-1000) ; PV({d}%,{i},-100) ; FV({d}%,{i},-100,,1) ; NPV({d}%,{R}) ; NPER(1%,-100,{d}*9)
RATE({i}+12,-100,1000) ; SLN(100,{d},{i}) ; IPMT({d}%,1,{i},1000) ; EFFECT({d}%,{i})
"""
GROUPS = {
    "rounding": ROUNDING,
    "arithmetic": ARITHMETIC,
    "logic": LOGIC,
    "totals": TOTALS,
    "conditions": CONDITIONS,
    "arrays": ARRAYS,
    "lookups": LOOKUPS,
    "text": TEXT,
    "dates and money": DATES_AND_MONEY,
}


def table(draw):
    """The rows of seeded data in A1:H12.

    Amounts, counts, places, a mixture, tenths, days, rising steps and tenths by formula.
    """
    mixture = [1.5, 4, "2", "7.5", None, None, "n/a", "North", -3, 0, 12.25, 4]
    draw.shuffle(mixture)
    return [
        [
            draw.randint(1, 2000) / 100,
            draw.randint(1, 12),
            draw.choice(_PLACES),
            mixture[row],
            draw.randint(1, 12) / 10,
            draw.randint(45292, 45657),
            1.5 * row,
            f"={row + 1}*0.1",
        ]
        for row in range(_ROWS)
    ]


def formulas(seed, each):
    """The table, and `each` formulas of every form as (group, form, formula)."""
    draw, amounts = random.Random(seed), []

    def cell(column):
        return f"{column}{draw.randint(1, _ROWS)}"

    def amount():
        typed = [draw.randint(1, 2000) / 100, draw.randint(1, 99) / 10, 4.35, 0.3, 1.1, 1.15]
        amounts.append(draw.choice([cell("A"), *map(str, typed)]))
        return amounts[-1]

    def whole():
        return draw.choice([cell("B"), str(draw.randint(1, 12))])

    def criterion():
        sign = draw.choice(["<", "<=", ">", ">=", "<>"])
        return draw.choice([f'"{sign}4"', f'"{sign}"&{amount()}', "4", '"=4"', cell("B")])

    parts = {
        "d": amount,
        "same": lambda: amounts[-1],
        "i": whole,
        "k": lambda: str(draw.randint(0, 2)),
        "x": lambda: f"({amount()}{draw.choice('+-*/')}{draw.choice([amount, whole])()})",
        "m": lambda: cell("D"),
        "t": lambda: cell("C"),
        "day": lambda: cell("F"),
        "step": lambda: draw.choice(["0.1", "0.05", "0.01", "0.25", "1", "5"]),
        "op": lambda: draw.choice(["=", "<>", "<", "<=", ">", ">="]),
        "N": lambda: draw.choice(["A1:A12", "B1:B12", "E1:E12"]),
        "R": lambda: draw.choice(["A1:A12", "B1:B12", "D1:D12", "D1:D12"]),
        "c": criterion,
        "w": lambda: draw.choice(['"north"', '"N*"', '"*east"', '"<>South"', '"?o*"', cell("C")]),
    }
    return table(draw), [
        (group, form, "=" + re.sub(r"\{(\w+)\}", lambda part: parts[part[1]](), form))
        for group, forms in GROUPS.items()
        for form in re.split(r" ; |\n", forms.strip())
        for _ in range(each)
    ]
