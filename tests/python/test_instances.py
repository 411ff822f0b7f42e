import copy
import io
import pickle
import re

import nqc
import numpy as np
import pytest

NAUCK = nqc.Instance(8, queens=[(5, 2), (4, 4)])
VECTOR = [None, None, None, 4, 2, None, None, None]
MATRIX = np.zeros((8, 8), dtype=int)
MATRIX[4, 1] = MATRIX[3, 3] = 1


@pytest.mark.parametrize(
    "make",
    [
        lambda: nqc.Instance(8, "b4 d5"),
        lambda: nqc.Instance(8, {(4, 4), (5, 2)}),
        lambda: nqc.Instance(8, zip([4, 5], [4, 2], strict=True)),
        lambda: nqc.Instance(8, [(4, 1), (3, 3)], base=0),
        lambda: nqc.Instance(8, VECTOR),
        lambda: nqc.Instance(8, np.array([-1, -1, -1, 3, 1]), base=0),
        lambda: nqc.Instance(np.int64(8), np.argwhere(MATRIX), base=0),
        lambda: nqc.Instance(8, [(np.int32(5), 2.0), np.array([4, 4])]),
        lambda: nqc.Instance(8, MATRIX),
        lambda: nqc.Instance(8, MATRIX.astype(bool)),
        lambda: nqc.Instance(8).with_queens((5, 2), (4, 4)),
        lambda: nqc.Instance.from_vector(np.array(VECTOR, dtype=float)),
        lambda: nqc.read(MATRIX),
        lambda: nqc.read(VECTOR),
        lambda: nqc.read("_ _ _ 4 2 _ _ _"),
        lambda: nqc.read("b4 d5", n=8),
        lambda: nqc.read(b"(4,1) (3,3)", n=8, base=0),
        lambda: nqc.read(io.StringIO("8/8/8/3Q4/1Q6/8/8/8")),
        lambda: nqc.read(NAUCK.to_dict()),
    ],
)
def test_every_way_gives_the_same_instance(make):
    assert make() == NAUCK
    assert hash(make()) == hash(NAUCK)


def test_files_hold_one_board_or_many(tmp_path):
    np.save(tmp_path / "board.npy", MATRIX)
    assert nqc.read(tmp_path / "board.npy") == nqc.read(str(tmp_path / "board.npy")) == NAUCK
    many = tmp_path / "many"
    many.write_text("2 4 1 3\n_ 1 _ 2 _\n")
    assert [board.n for board in nqc.read_all(many)] == [4, 5]
    assert nqc.read(many, board=2).n == 5
    with pytest.raises(ValueError, match="several boards"):
        nqc.read(many)
    with pytest.raises(ValueError, match="no board 3"):
        nqc.read(many, board=3)
    with pytest.raises(FileNotFoundError, match="missing.json"):
        nqc.read("missing.json")


@pytest.mark.parametrize("base", [0, 1])
def test_an_instance_survives_every_round_trip(base):
    board = nqc.Instance(9, [(1, 2)], [(3, 3)], [5], [7, 8], base=base)
    assert (board.queens, board.blocked, board.excluded_anti_diagonals) == (
        [(1, 2)],
        [[3, 3]],
        [7, 8],
    )
    twins = [
        pickle.loads(pickle.dumps(board)),
        copy.deepcopy(board),
        eval(repr(board), vars(nqc)),
        nqc.Instance.from_dict(board.to_dict()),
    ]
    assert all(twin == board and twin.base == base for twin in twins)
    assert all(nqc.read(nqc.export(board, to)) == board for to in ["json", "essence"])
    assert board != board.with_blocked((4, 4))


@pytest.mark.parametrize(
    ("make", "arguments"),
    [
        (lambda: nqc.Instance(8, [(9, 1)]), ["solve", "-n", 8, "--queens", "9,1"]),
        (lambda: nqc.Instance(8, [(0, 1)]), ["solve", "-n", 8, "--queens", "0,1"]),
        (lambda: nqc.construct.central(31, 8), ["construct", "central", "-n", 31, "-m", 8]),
        (lambda: nqc.threshold(3), ["threshold", 3]),
        (lambda: nqc.hunt(1), ["hunt", "-n", 1]),
        (lambda: nqc.map(nqc.Instance(3000)), ["map", "-n", 3000]),
    ],
)
def test_bad_input_has_the_message_of_the_command_line(command, make, arguments):
    message = command(*arguments).stderr.strip().removeprefix("error: ").removeprefix("--queens: ")
    assert len(message) > 20
    with pytest.raises(ValueError, match=re.escape(message.replace("--base 0", "base=0"))):
        make()


def test_bad_text_has_the_message_of_the_command_line(command):
    text = "Q . .\n. . . .\n. Q .\n"
    with pytest.raises(ValueError) as caught:
        nqc.read(text)
    assert command("solve", "-", text=text).stderr == f"error: standard input: {caught.value}\n"


@pytest.mark.parametrize(
    "make",
    [
        lambda: nqc.Instance(0),
        lambda: nqc.Instance(-8),
        lambda: nqc.Instance(2**70),
        lambda: nqc.Instance(8, [(-1, 2)]),
        lambda: nqc.Instance(8, [(2**32 - 1, 2)], base=0),
        lambda: nqc.Instance(8, [(1.5, 2)]),
        lambda: nqc.Instance(8, [(1, 2, 3)]),
        lambda: nqc.Instance(8, (5, 2)),
        lambda: nqc.Instance(4, [2, 4, 1, 3, 1]),
        lambda: nqc.Instance(4, [2, 0, 1, 3]),
        lambda: nqc.Instance(8, excluded_diagonals=[16]),
        lambda: nqc.Instance(8, base=2),
        lambda: nqc.solve(NAUCK, time_limit=-1),
        lambda: nqc.solve(NAUCK, threads=0),
        lambda: nqc.solve(NAUCK, seed=-1),
        lambda: nqc.solve(NAUCK, search="best"),
        lambda: nqc.construct.random(-1, 1),
        lambda: nqc.scan(0),
    ],
)
def test_what_is_out_of_range_is_a_value_error(make):
    with pytest.raises(ValueError):
        make()


def test_a_board_by_its_allowed_squares():
    squares = [(0, 1), (1, 3), (2, 0), (3, 2)]
    board = nqc.Instance(4, allowed=squares, base=0)
    assert board.allowed == squares and nqc.Instance(4).allowed is None
    assert nqc.solve(board).completion == [1, 3, 0, 2]
    assert nqc.Instance.from_dict(board.to_dict()) == board != nqc.Instance(4, allowed=[])
    assert board.with_queens((0, 1)).allowed == squares
    assert eval(repr(board), {"Instance": nqc.Instance}) == board
    with pytest.raises(ValueError, match="off the board"):
        nqc.Instance(4, allowed=[(5, 1)])
    sparse = nqc.construct.random(2000, 30_000, kind="allowed")
    assert len(sparse.allowed) == 30_000 and nqc.solve(sparse).verdict == "completable"


@pytest.mark.parametrize(
    ("call", "advice"),
    [
        (lambda: nqc.Instance(8, [(0, 1)]), "pass base=0 if"),
        (lambda: nqc.Instance(8, [(8, 1)], base=0), "pass base=1 if"),
        (lambda: nqc.read("b4 d5"), "give it with n="),
        (lambda: nqc.read("2 0 0 3 0"), 'pass empty_symbols=["0"] if'),
        (lambda: nqc.read("*..\n...\n..."), "queen_symbols="),
        (lambda: nqc.export(nqc.Instance(8, blocked=[(1, 1)]), "fen"), "lossy=True"),
        (lambda: nqc.export(nqc.Instance(3), "drat"), 'search="sat"'),
    ],
)
def test_advice_is_in_pythons_words(call, advice):
    with pytest.raises(ValueError) as raised:
        call()
    assert advice in str(raised.value) and " -" not in str(raised.value)


@pytest.mark.parametrize(
    "call",
    [
        nqc.tightness,
        nqc.hunt,
        lambda board: nqc.export(board, "lp"),
        lambda board: nqc.render(board, view="cover"),
    ],
)
def test_an_attacked_queen_is_named_from_the_base(call):
    with pytest.raises((ValueError, nqc.Undecided), match=r"\(3, 3\)"):
        call(nqc.Instance(8, [(0, 0), (3, 3)], base=0))
