"""Text stays text in every format, and formulas keep their meaning."""

import csv
import io
import math
import re
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fracdengue.models.catalogue import load_model, model_names
from fracdengue.models.symbolic import equations, parse, symbol
from fracdengue.report.latex import escaped, latex_table
from fracdengue.report.markup import mathml, pieces, typeset, with_symbols
from fracdengue.report.notation import tex, tex_name
from fracdengue.report.pages.contents import compared_values
from fracdengue.report.pages.equations import control_cost, definitions, state_equations
from fracdengue.report.table import Table, csv_text, unguarded
from fracdengue.report.wording import item_title, readable

FRAGMENTS = [*"$${}_^\\%&#~<>[]=+-@ \t\n\r,\"'a1", r"\input", r"\alpha", r"\frac", r"\mathrm"]
awkward = st.lists(st.sampled_from(FRAGMENTS), max_size=12).map("".join)


def through_csv(*cells):
    return list(csv.reader(io.StringIO(csv_text(cells, [cells]), newline="")))


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-2+3", "@SUM(A1)", "\t=1", ' =LEN("a,b")'])
def test_a_spreadsheet_gets_no_formula(text):
    assert through_csv(text) == [[f"'{text}"]] * 2
    assert unguarded(f"'{text}") == text


def test_numbers_and_signs_are_left_alone():
    cells = through_csv(-1.5, "-2e-3", "-", "+", "+5%", True, math.nan)[1]
    assert cells == ["-1.5", "-2e-3", "-", "+", "+5%", "true", ""]


@given(awkward)
def test_any_text_is_one_cell(text):
    assert [row[1:] for row in through_csv(text, "next")] == [["next"], ["next"]]


def test_latex_sets_symbols_and_escapes_the_rest():
    assert escaped(r"5% of $\beta_{vh}$ & a_b") == r"5\% of $\beta_{vh}$ \& a\_b"
    assert escaped(r"$\input{x}$") == r"\$\textbackslash{}input\{x\}\$"
    assert escaped("$5 or $6") == r"\$5 or \$6"
    table = Table(caption="", columns=["a", "b"], rows=[["mu_v", -2.5e-7], ["[1]", None]])
    assert "$\\mu_{v}$ & $-$2.5$\\times$10$^{-7}$ \\\\\n{[}1] &  \\\\" in latex_table(table, "t")


@given(awkward)
def test_latex_has_no_command_cell_or_comment_of_the_users(text):
    bare = re.sub(r"\\[&%$#_{}]", "", escaped(text))
    assert not re.search(r"[&%#\n]|\\input|\\\\", bare)
    assert bare.count("{") == bare.count("}") and bare.count("$") % 2 == 0


@given(awkward)
def test_math_is_well_formed_or_stays_text(text):
    split = list(pieces(f"${text}$"))
    assert "".join(f"${piece}$" if is_math else piece for piece, is_math in split) == f"${text}$"
    for piece in (piece for piece, is_math in split if is_math):
        tree = ElementTree.fromstring(mathml(piece).replace("&minus;", "-"))
        assert all(node.tag.startswith("m") for node in tree.iter())


def test_names_in_prose_become_symbols_but_words_files_and_ids_do_not():
    assert with_symbols("R0 rises with beta_vh / C^2.") == (
        "R<sub>0</sub> rises with β<sub>vh</sub> / C<sup>2</sup>."
    )
    assert with_symbols("(a / b)^2, (a)^2.5") == "(a / b)<sup>2</sup>, (a)^2.5"
    kept = "a gamma prior, alphabet, time_unit, sk.table4.beta_vh, a_b.csv"
    assert with_symbols(kept) == kept


def test_only_a_cell_that_is_all_formula_is_set_as_one():
    assert typeset("b**2/mu_v") == r"$\frac{b^{2}}{\mu_{v}}$"
    assert typeset("2*Abs(a - 1)") == r"$2 \, |a - 1|$"
    assert all(typeset(cell) == cell for cell in ("0.4*", "2*3", "=a*b", "open('a')*b", "a or b*c"))


def test_mathml_of_a_known_formula():
    expected = "<mrow><msubsup><mi>μ</mi><mi>h</mi><mn>2</mn></msubsup></mrow>"
    assert mathml(r"\mu^2_h") == expected
    assert mathml("x^2^3") is mathml("{" * 300) is mathml("}{") is mathml(r"x^\bar y") is None


def evaluated(text, values):
    """Read TeX as a mathematician does: symbols side by side bind tighter than a slash."""
    for name in sorted(values, key=lambda name: -len(tex_name(name))):
        pattern = rf"(?<![\\\w]){re.escape(tex_name(name))}(?![\w])"
        text = re.sub(pattern, f"({values[name]})", text)
    text = text.replace("}{", ")/(").replace(r"\frac{", "@(").replace("{", "(").replace("}", ")")
    while (start := text.find("@")) >= 0:
        depth, closed, end = 0, 0, start
        while closed < 2:
            end += 1
            depth += (text[end] == "(") - (text[end] == ")")
            closed += text[end] == ")" and not depth
        text = f"{text[:start]}({text[start + 1 : end + 1]}){text[end + 1 :]}"
    return eval(text.replace("^", "**").replace(r"\,", "*").replace(r"\cdot", "*"))


@pytest.mark.parametrize("name", model_names())
def test_the_printed_equations_are_the_solved_ones(name):
    model = load_model(name)
    names = [*model.states, *model.parameters, *model.memories, *model.initial_totals]
    values = {name: round(0.3 + 0.618 * i % 1, 3) for i, name in enumerate(names)}
    numbers = {symbol(name): value for name, value in values.items()}
    solved = equations(model)
    values |= {str(key): float(text.xreplace(numbers)) for key, text in solved.definitions.items()}
    for state, line in zip(model.states, state_equations(model), strict=True):
        expected = float(solved.right_hand_side[state].xreplace(numbers))
        assert evaluated(" ".join(line.terms), values) == pytest.approx(expected, rel=1e-12)
    for line in [*state_equations(model), *definitions(model), *control_cost(model)]:
        assert all(map(mathml, [line.left, *line.terms]))


@pytest.mark.parametrize("stacked", [True, False])
@pytest.mark.parametrize(
    "text", ["a - (b - c)", "a / (b * c) * 2", "(a / b) ** c", "(a**b) ** c", "-(a + b) / c / a"]
)
def test_brackets_survive(text, stacked):
    values = {"a": 1.7, "b": 0.6, "c": 2.3}
    expected = parse(text).xreplace({symbol(name): value for name, value in values.items()})
    assert evaluated(tex(text, stacked=stacked), values) == pytest.approx(float(expected))


def test_printed_numbers_keep_their_digits_and_computed_ones_are_rounded():
    numbers = [0.328833, 2278130.05, 2019, 166303494, 2 / 3, 4848.2712345, 1e-5 / 3, -0.0]
    assert [readable(number) for number in numbers] == [
        *("0.328833", "2,278,130.05", "2019", "166,303,494", "0.6667", "4848"),
        *("3.333\N{MULTIPLICATION SIGN}10⁻⁶", "0"),
    ]
    assert [item_title(name) for name in ("fig01", "table3_checked", "r0_parts")] == [
        *("Figure 1", "Table 3, checked", "R0 parts")
    ]


def shown(**cells):
    ends = dict.fromkeys(["published_low", "published_high", "computed_low", "computed_high"], "")
    row = {"published": "1.5", "computed": "1.50002", "tolerance": "0", "as_published": ""}
    row |= {"test": "equal", "verdict": "differs", "published_is": "printed"}
    return compared_values(row | ends | cells)


def test_values_that_differ_never_look_alike():
    assert shown() == [("Published", "1.5"), ("Computed", "1.50002")]


@pytest.mark.parametrize("origin", ["our threshold", "our value of the printed formula"])
def test_only_a_printed_number_is_called_published(origin):
    values = shown(published_is=origin, test="at_most", as_published="1.4")
    assert values[0] == (origin.capitalize(), "at most 1.5")
    assert "published" not in str(values).lower()
