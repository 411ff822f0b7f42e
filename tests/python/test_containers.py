"""Each container gives the board that it shows, or a TypeError."""

import contextlib
import copy
import json
import pickle
import random
import sqlite3
from collections import deque, namedtuple

import nqc
import numpy as np
import pandas as pd
import pytest

PAIRS = [(0, 1), (2, 4)]
BOARD = nqc.Instance(5, PAIRS, base=0)
VECTOR = [1, None, 4, None, None]
MATRIX = np.array([[(row, column) in PAIRS for column in range(5)] for row in range(5)])
SWAPPED = [(column, row) for row, column in PAIRS]

SHOWING_THE_BOARD = {
    "frame of pairs": lambda: pd.DataFrame(PAIRS),
    "named frame": lambda: pd.DataFrame(PAIRS, columns=["row", "col"], index=[7, 3]),
    "swapped frame": lambda: pd.DataFrame(SWAPPED, columns=["Column", "Row"]),
    "frame of bits": lambda: pd.DataFrame(MATRIX.astype(int)),
    "chess frame": lambda: pd.DataFrame(MATRIX, columns=list("abcde"), index=range(5, 0, -1)),
    "frame of one column": lambda: pd.DataFrame({"queen": VECTOR}),
    "series": lambda: pd.Series(VECTOR),
    "nullable series": lambda: pd.Series(VECTOR, dtype="Int64"),
    "series of pairs": lambda: pd.Series(PAIRS, index=[9, 2]),
    "items": lambda: dict(PAIRS).items(),
    "set of pairs": lambda: set(PAIRS),
    "deque": lambda: deque(VECTOR),
    "generator": lambda: (iter(pair) for pair in PAIRS),
    "named tuples": lambda: [namedtuple("At", "col row")(*pair) for pair in SWAPPED],
    "records": lambda: np.array(SWAPPED, dtype=[("col", int), ("row", int)]),
    "masked vector": lambda: np.ma.masked_equal([1, 0, 4, 0, 0], 0),
    "its entries": lambda: list(np.ma.masked_equal([1, 0, 4, 0, 0], 0)),
    "floats": lambda: np.array(VECTOR, dtype=float),
    "float pairs": lambda: np.array(PAIRS, dtype=float),
    "truth values": lambda: MATRIX,
    "flat truth values": MATRIX.ravel,
}
UNCLEAR = {
    "set of columns": lambda: {1, 4, 2},
    "sets as pairs": lambda: [{0, 1}, {2, 4}],
    "dict": lambda: dict(PAIRS),
    "sparse series": lambda: pd.Series(dict(PAIRS)),
    "frame of x and y": lambda: pd.DataFrame(PAIRS, columns=["x", "y"]),
    "frame with more": lambda: pd.DataFrame([(0, 1, 0)], columns=["row", "col", "present"]),
    "shuffled frame": lambda: pd.DataFrame(MATRIX).iloc[[1, 0, 2, 3, 4]],
    "masked matrix": lambda: np.ma.masked_equal(MATRIX, True),
    "mask of rows": lambda: MATRIX.any(axis=1),
    "nonzero": MATRIX.nonzero,
}


@pytest.mark.parametrize("name", SHOWING_THE_BOARD)
def test_a_container_gives_what_it_shows(name):
    assert nqc.Instance(5, SHOWING_THE_BOARD[name](), base=0) == BOARD
    assert nqc.read(SHOWING_THE_BOARD[name](), n=5, base=0) == BOARD


@pytest.mark.parametrize("name", UNCLEAR)
def test_an_unclear_container_is_a_type_error(name):
    with pytest.raises(TypeError):
        nqc.Instance(5, UNCLEAR[name](), base=0)
    with pytest.raises(TypeError):
        nqc.read(UNCLEAR[name](), n=5, base=0)


def test_truth_values_are_a_mask_and_never_numbers():
    assert nqc.Instance(5, blocked=MATRIX, base=0).blocked == PAIRS
    assert nqc.Instance(2, [[False, False], [True, False]], base=0).queens == [(1, 0)]
    assert nqc.Instance(5, excluded_diagonals={3, 1}).excluded_diagonals == [1, 3]
    with pytest.raises(TypeError, match="mask"):
        nqc.Instance(5, excluded_diagonals=np.arange(9) > 6, base=0)


def test_a_doubtful_grid_is_refused_and_an_unused_keyword_stays_a_warning():
    with pytest.raises(ValueError, match="queen_symbols"):
        nqc.read(".x..\n...x\nx...\n..x.")
    with pytest.warns(UserWarning, match="is not used"):
        board = nqc.read("board(4). block(1,1..4).", queen_symbols=["K"])
    outcome = pickle.loads(pickle.dumps(nqc.solve(board)))
    assert len(board.blocked) == 4 and len(board.warnings) == 1
    assert outcome.warnings == outcome.to_dict()["warnings"] == board.warnings
    assert nqc.solve(BOARD).warnings is None


@pytest.mark.parametrize(
    "more",
    [
        [(1, 6)],
        [[1, 6]],
        [[(1, 6)]],
        [{(1, 6)}],
        [np.array([[1, 6]])],
        [iter([1, 6])],
        [zip([1], [6], strict=True)],
        [pd.DataFrame({"column": [6], "row": [1]})],
    ],
)
def test_more_squares_come_one_by_one_or_together(more):
    board, again = nqc.Instance(8, "b4"), copy.deepcopy(more)
    assert board.with_queens(*more).queens == [(1, 6), (5, 2)]
    assert board.with_blocked(*again).blocked == [(1, 6)]


def test_two_squares_together_are_not_one():
    board = nqc.Instance(8, base=0)
    assert board.with_queens([(0, 5), (4, 1)]) == board.with_queens("f8 b4")
    assert board.with_queens([(0, 5), (4, 1)]) == board.with_queens((0, 5), (4, 1))
    assert board.with_queens([]) == board


def test_results_make_a_table_with_a_column_for_each_field():
    results = nqc.solve_many([nqc.Instance(8, "b4 d5"), nqc.construct.central(31, 7)])
    table = pd.DataFrame(results)
    assert set(table.columns) == {*results[0].to_dict(), *results[1].to_dict()}
    assert list(table.verdict) == ["completable", "not-completable"]
    assert table.completion[0] == results[0].completion
    assert list(pd.DataFrame(nqc.bench([nqc.Instance(6)], ["sat", "cp"])).method) == ["sat", "cp"]
    assert np.array(results).shape == (2,) and np.array(results)[1] is results[1]
    with pytest.raises(TypeError, match="no board"):
        nqc.read(results[0])


def labelled_forms(frame):
    """The squares of a frame, in every container that keeps its labels."""
    pair = namedtuple("Pair", frame.columns)
    database = sqlite3.connect(":memory:")
    database.row_factory = sqlite3.Row
    frame.to_sql("queens", database, index=False)
    rows = [row for _, row in frame.iterrows()]
    yield from (frame, frame.T, rows, frame.to_dict("records"))
    yield from (pd.MultiIndex.from_frame(frame), frame.set_index(list(frame.columns)).index)
    yield from (frame.to_records(index=False), list(frame.to_records(index=False)))
    yield list(frame.itertuples(index=False))
    yield database.execute("select * from queens").fetchall()
    yield [tuple(frame.loc[0, ["row", "column"]]), pair(*rows[1]), *rows[2:]]
    database.close()


@pytest.mark.parametrize("order", [["row", "column"], ["column", "row"]])
@pytest.mark.parametrize("squares", [[(1, 2), (3, 7)], [(1, 2), (3, 7), (8, 4)]])
def test_labelled_squares_are_read_by_their_labels(order, squares):
    frame = pd.DataFrame(squares, columns=["row", "column"])[order]
    for form in labelled_forms(frame):
        assert nqc.Instance(8, form).queens == squares, form
        assert nqc.Instance(8, blocked=form).blocked == squares, form
        assert nqc.read(form, n=8).queens == squares, form
        assert nqc.Instance(8).with_queens(form).queens == squares, form
    for one in (frame.iloc[1], next(frame[1:].itertuples(index=False))):
        assert nqc.Instance(8, [(1, 2)]).with_queens(one).queens == squares[:2]


def test_a_matrix_is_read_by_the_names_of_its_axes():
    matrix = pd.DataFrame(np.eye(4, k=1, dtype=int)).rename_axis(index="row", columns="col")
    assert nqc.read(matrix.T, format="grid") == nqc.Instance(4, [(1, 2), (2, 3), (3, 4)])


def test_labels_that_do_not_say_which_is_the_row_are_refused():
    frame = pd.DataFrame({"column": [1, 2, 3, 4], "row": [2, 4, 1, 3]})
    unnamed = frame.set_axis(["x", "y"], axis=1)
    for form in (
        pd.MultiIndex.from_frame(unnamed),
        [row for _, row in unnamed.iterrows()],
        [row for _, row in frame.set_axis([1, 0], axis=1).iterrows()],
        frame.set_index("column")["row"],
        frame.set_index("column"),
        frame["row"],
    ):
        with pytest.raises(TypeError, match=r"label|'row' and 'column'"):
            nqc.Instance(4, form)


def test_arrays_give_back_the_board_and_the_completion():
    board = nqc.Instance(6, [(0, 1)], [(5, 5)], [0], [2], base=0)
    assert nqc.Instance(6, board.to_numpy(), base=0).queens == board.queens
    forbidden = np.argwhere(board.to_numpy("forbidden")).tolist()
    assert forbidden == [[0, 2], [1, 1], [2, 0], [5, 0], [5, 5]]
    assert nqc.Instance(2, allowed=[(1, 2)]).to_numpy("forbidden").tolist() == [[1, 0], [1, 1]]
    completion = nqc.solve(nqc.Instance(8)).completion
    assert nqc.read(completion.to_numpy()).queens == completion.queens


@pytest.mark.parametrize("to", ["json", "grid", "vector", "fen"])
def test_a_list_is_exported_and_read_back(to):
    boards = [nqc.construct.random(9, 6, seed=seed) for seed in range(5)]
    assert list(nqc.read_all(nqc.export(boards, to))) == boards
    assert nqc.export(nqc.solve_many(boards), to) == nqc.export(boards, to)
    assert list(nqc.read_all(np.stack([board.to_numpy() for board in boards]))) == boards
    with pytest.raises(ValueError, match="several boards"):
        nqc.export(boards, "cnf")


@pytest.mark.parametrize("dtype", [bool, np.int8, np.int64, float])
@pytest.mark.parametrize("sizes", [[5], [4, 4], [6, 6, 6], [6, 7, 6]])
def test_a_list_of_arrays_is_read_as_each_alone(dtype, sizes):
    boards = [nqc.construct.random(n, 2, seed=seed) for seed, n in enumerate(sizes)]
    assert list(nqc.read_all([board.to_numpy().astype(dtype) for board in boards])) == boards


def reading_of(source, options):
    try:
        return [(board, board.warnings) for board in nqc.read_all(source, **options)]
    except ValueError as error:
        return str(error)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    "options", [{}, {"base": 0}, {"n": 4}, {"blocked_symbols": ["1"]}, {"format": "vector"}]
)
def test_nested_lists_are_read_as_their_json(options):
    draw = random.Random(1)
    for _ in range(300):
        n, count, share = draw.randint(1, 6), draw.randint(1, 5), draw.choice([0, 0.1, 0.5, 1])
        lines = range(n)
        matrices = [
            [[int(draw.random() < share) for _ in lines] for _ in lines] for _ in range(count)
        ]
        if draw.random() < 0.3:
            row = draw.choice(draw.choice(matrices))
            row[:1] = draw.choice([[], [0, 0], [2], [-1], [None], ["x"], [ord("Q")], [300]])
        assert reading_of(matrices, options) == reading_of(json.dumps(matrices), options), matrices


def test_an_outcome_as_a_mapping_has_the_fields_of_its_json():
    boards = [nqc.Instance(8, "b4 d5"), nqc.Instance(8, "a1 b2"), nqc.construct.central(31, 7)]
    for board in boards:
        for ask in (nqc.solve, nqc.explain, lambda own: nqc.certify(own, method="highs")):
            outcome = ask(board)
            for own in (outcome, pickle.loads(pickle.dumps(outcome))):
                assert dict(own) == {name: getattr(own, name) for name in own.to_dict()}


def test_the_quick_frame_has_the_plain_columns_of_the_full_one():
    boards = [nqc.Instance(8, "b4 d5"), nqc.Instance(8, "a1 b2"), nqc.construct.central(31, 7)]
    outcomes = [*nqc.solve_many(boards), nqc.certify(boards[0])]
    full, quick = pd.DataFrame(outcomes), nqc.to_frame(outcomes)
    assert list(quick.pop("given_queens")) == [2, 2, 7, 2]
    pd.testing.assert_frame_equal(quick, full[list(quick.columns)])
    stored = nqc.to_frame(pickle.loads(pickle.dumps(outcomes)))
    pd.testing.assert_frame_equal(stored, nqc.to_frame(outcomes))


def board_or_none(container):
    """What both ways in make of it. They may refuse, but not disagree."""
    boards = set()
    for build in (nqc.Instance, lambda n, queens, base: nqc.read(queens, n=n, base=base)):
        with contextlib.suppress(TypeError, ValueError):
            boards.add(build(5, container, base=0))
    assert len(boards) <= 1
    return boards.pop() if boards else None


@pytest.mark.parametrize("blank", [None, np.nan, pd.NA, "", " ", "False", 2])
def test_a_cell_that_is_no_truth_value_never_becomes_a_queen(blank):
    for row, column in zip(*np.nonzero(~MATRIX), strict=True):
        cells = MATRIX.astype(object)
        cells[row, column] = blank
        for container in (cells, cells.tolist(), pd.DataFrame(cells), cells.ravel()):
            assert board_or_none(container) in (None, BOARD)


@pytest.mark.parametrize(
    "labels", ["01234", "12345", "abcde", "ABCDE", [f"V{at}" for at in range(1, 6)], range(5)]
)
def test_labels_in_another_order_never_give_another_board(labels):
    rng = random.Random(0)
    orders = [[4, 3, 2, 1, 0]] + [rng.sample(range(5), 5) for _ in range(20)]
    for cells in (MATRIX, MATRIX.astype(int)):
        table = pd.DataFrame(cells, index=list(labels), columns=list(labels))
        assert board_or_none(table) == BOARD
        for order in orders:
            for shuffled in (table.iloc[order], table.iloc[:, order]):
                assert board_or_none(shuffled) in (None, BOARD)
    assert board_or_none(pd.DataFrame({"queen": VECTOR}, index=range(1, 6))[::-1]) is None


def test_the_advice_on_nonzero_gives_the_same_board():
    with pytest.raises(TypeError, match=r"argwhere\(matrix\) with base=0"):
        nqc.Instance(5, MATRIX.nonzero())
    assert nqc.Instance(5, np.argwhere(MATRIX), base=0) == BOARD
