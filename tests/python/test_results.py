import doctest
import inspect
import itertools
import json
import pickle
import re
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import nqc
import pytest

REPOSITORY = Path(__file__).parents[2]
NAUCK = nqc.Instance(8, "b4 d5")
BLOCKER = nqc.construct.central(31, 7)
TIMES = {"seconds", "stages", "methods", "hunt_seconds", "core_seconds", "file"}


def brute_force(n, queens):
    return [
        list(columns)
        for columns in itertools.permutations(range(n))
        if len({c - r for r, c in enumerate(columns)}) == n
        and len({c + r for r, c in enumerate(columns)}) == n
        and all(columns[row] == column for row, column in queens)
    ]


def test_answers_agree_with_brute_force_and_count_from_the_base():
    squares = list(itertools.product(range(7), repeat=2))
    solutions = brute_force(7, [])
    placements = list(itertools.combinations(squares, 2))[::5]
    boards = [nqc.Instance(7, queens, base=0) for queens in placements]
    for queens, board, outcome in zip(placements, boards, nqc.solve_many(boards), strict=True):
        expected = [full for full in solutions if all(full[r] == c for r, c in queens)]
        assert list(nqc.completions(board)) == expected
        assert nqc.count(board) == len(expected)
        assert nqc.first(board).completion == (expected[0] if expected else None)
        assert outcome.completion in (expected or [None])
        assert outcome == nqc.solve(board)
        used = {square for full in expected for square in enumerate(full)}
        assert set(nqc.map(board).viable) == used - set(queens)


@pytest.mark.parametrize(
    ("call", "arguments", "board"),
    [
        (nqc.solve, ["solve"], NAUCK),
        (nqc.solve, ["solve"], nqc.Instance(4, [(1, 1), (2, 2)])),
        (nqc.solve, ["solve", "--base", 0, "--output-base", 0], NAUCK.with_base(0)),
        (nqc.certify, ["cover"], BLOCKER),
        (nqc.first, ["first"], NAUCK),
        (nqc.explain, ["solve", "--explain"], BLOCKER),
        (nqc.explain, ["solve", "--explain"], NAUCK),
        (nqc.map, ["map"], NAUCK),
        (lambda _, **o: nqc.threshold(7, list=True, **o), ["threshold", 7, "--list"], None),
        (lambda _, **o: nqc.hunt(12, **o), ["hunt", "-n", 12], None),
        (lambda _, **o: nqc.scan(31, **o), ["scan", 31], None),
    ],
)
def test_results_have_the_json_fields_and_pickle(printed, call, arguments, board):
    source, text = (["-"], json.dumps(board.to_dict())) if board else ([], None)
    line, result = printed(*arguments, *source, "--threads", 1, text=text), call(board, threads=1)
    assert line.keys() - {"file"} == result.to_dict().keys()
    for name in line.keys() - TIMES - {"core"}:
        assert getattr(result, name) == result.to_dict()[name] == line[name]
    twin = pickle.loads(pickle.dumps(result))
    assert twin == result == call(board, threads=1)
    assert twin.to_dict() == result.to_dict()
    assert repr(twin).startswith(type(result).__name__)


def test_results_differ_and_refuse_misuse():
    assert nqc.solve(NAUCK) != nqc.solve(BLOCKER)
    assert nqc.solve(NAUCK).cover is None
    with pytest.raises(AttributeError):
        _ = nqc.solve(NAUCK).verdikt
    with pytest.raises(TypeError, match="verdict"):
        bool(nqc.solve(BLOCKER))
    with pytest.raises(TypeError, match="timelimit"):
        nqc.solve(NAUCK, timelimit=1)
    with pytest.raises(TypeError, match="Instance"):
        nqc.solve(8)


def test_a_limit_is_never_an_answer():
    empty = nqc.Instance(30)
    assert nqc.count(empty, time_limit=0.01) is None
    unknown = nqc.solve(empty, time_limit=0)
    assert unknown.verdict == "unknown"
    for call in [unknown.evidence_json, lambda: list(nqc.completions(empty, time_limit=0.05))]:
        with pytest.raises(nqc.Undecided):
            call()


def test_evidence_is_checked_also_after_a_pickle_and_without_a_recorded_proof(command, tmp_path):
    board = nqc.construct.random(20, 19, kind="diagonals", seed=1)
    searched = nqc.solve(
        nqc.Instance(10, [(1, 1), (2, 3), (3, 5), (4, 2)]), cover=False, search="sat"
    )
    assert searched.decided_by == "sat"
    for outcome in [searched, nqc.solve(board), nqc.first(NAUCK, proof=True), nqc.certify(BLOCKER)]:
        for kept in [pickle.loads(pickle.dumps(outcome)), outcome]:
            kept.save_evidence(tmp_path / "proof.json")
            assert command("verify", "proof.json").returncode == 0
            assert nqc.verify(kept).verdict == outcome.verdict
    damaged = json.loads(nqc.certify(BLOCKER).evidence_json())
    damaged["instance"]["queens"].pop()
    assert not nqc.verify(damaged)
    assert b"conclusion UNSAT" in nqc.export(nqc.certify(BLOCKER), "pbp")
    nqc.threshold(10).save_evidence(tmp_path / "qc.json")
    assert nqc.verify(tmp_path / "qc.json").qc == 2
    with pytest.raises(FileNotFoundError, match="cannot write"):
        searched.save_evidence(tmp_path / "no" / "folder.json")


def test_a_cover_weighs_each_free_square():
    cover = nqc.certify(BLOCKER.with_base(0)).cover
    assert cover.total < 24
    assert min(cover.weight(*square) for square in nqc.map(BLOCKER.with_base(0)).dead) == 1
    assert pickle.loads(pickle.dumps(cover)).rows == cover["rows"]


def test_the_studies():
    assert nqc.theorem() and not nqc.theorem(t="1/5")
    trials = nqc.bench({"blocker": BLOCKER}, ["cover", "auto"])
    assert [(trial.instance, trial.verdict) for trial in trials] == [
        ("blocker", "not-completable")
    ] * 2
    assert nqc.tightness(nqc.construct.central(41, 7)).load < 1 < nqc.tightness(BLOCKER).load
    assert nqc.count(nqc.Instance(8), up_to_symmetry=True) == 12


def test_things_draw_themselves(tmp_path):
    completed, refuted = nqc.solve(NAUCK.with_base(0)), nqc.certify(BLOCKER)
    drawn = [
        (NAUCK, "2 given queens"),
        (completed, "6 added"),
        (next(nqc.completions(NAUCK)), "6 added"),
        (refuted, "row weights"),
        (nqc.tightness(NAUCK).cover, "row weights"),
        (nqc.map(NAUCK), "viable"),
        (nqc.render(refuted, "heat"), "weight on each free square"),
    ]
    for thing, words in drawn:
        assert words in "".join(ElementTree.fromstring(thing._repr_svg_()).itertext())
    nqc.render(completed).save(tmp_path / "board.png")
    assert (tmp_path / "board.png").read_bytes().startswith(b"\x89PNG")


def test_the_worked_example_saves_evidence_that_the_command_accepts(command, tmp_path):
    subprocess.run(
        [sys.executable, REPOSITORY / "examples/own_blocker.py"], cwd=tmp_path, check=True
    )
    assert "verified: the 41 x 41 board" in command("verify", "blocker.json").stdout


@pytest.mark.parametrize("page", ["README.md", "docs/library.md"])
def test_the_manual_is_right(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(r"```pycon\n(.*?)```", (REPOSITORY / page).read_text(), re.DOTALL)
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks), {}, page, page, 0)
    results = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert results.attempted > 0 and results.failed == 0


def test_the_docstrings_are_right(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    modules = [module for name, module in sys.modules.items() if name.split(".")[0] == "nqc"]
    flags = doctest.ELLIPSIS
    results = [doctest.testmod(one, extraglobs={"nqc": nqc}, optionflags=flags) for one in modules]
    assert sum(one.attempted for one in results) > 0 == sum(one.failed for one in results)


def test_help_shows_an_example_and_the_keywords_of_each_function():
    public = [getattr(module, name) for module in (nqc, nqc.construct) for name in module.__all__]
    functions = [one for one in public if inspect.isfunction(one)]
    assert len(functions) > 30
    for function in functions:
        assert ">>> " in function.__doc__, function
        assert "**" not in str(inspect.signature(function)), function
    shown = inspect.signature(nqc.solve).parameters.values()
    defaults = {one.name: one.default for one in shown if one.kind == one.KEYWORD_ONLY}
    assert nqc.solve(nqc.Instance(8), **defaults) == nqc.solve(nqc.Instance(8))
    assert "time_limit" in defaults and "time_limit: seconds" in nqc.solve.__doc__


def test_a_misspelt_verdict_fails_the_type_check(tmp_path):
    script = 'import nqc\nnqc.solve(nqc.Instance(8)).verdict == "completeable"\n'
    command = [sys.executable, "-m", "mypy", "--strict", "-c", script]
    checked = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert "Non-overlapping equality check" in checked.stdout


def test_the_stubs_match_the_module(tmp_path):
    subprocess.run([sys.executable, "-m", "mypy.stubtest", "nqc._native"], cwd=tmp_path, check=True)


def test_the_formula_of_a_first_completion_asks_for_an_earlier_one():
    board = nqc.Instance(6)
    outcome = nqc.first(board, proof=True)
    assert b"comes before" in nqc.export(outcome, "opb")
    assert b"comes before" not in nqc.export(board, "opb")
    assert b"conclusion UNSAT" in nqc.export(outcome, "pbp")


def test_only_a_bound_that_holds_is_written_for_coq(tmp_path):
    assert not nqc.theorem(t="1/5", coq=tmp_path / "bound.v") and not any(tmp_path.iterdir())
    assert nqc.theorem(t="0.22", coq=tmp_path / "bound.v")
    assert "100 * size queens <= 22 * n" in (tmp_path / "bound.v").read_text()


def words_in(thing):
    return " ".join("".join(ElementTree.fromstring(thing._repr_svg_()).itertext()).split())


def test_a_notebook_shows_the_verdict_and_its_reason():
    board = nqc.Instance(6, "a6")
    refuted, unknown = nqc.solve(board), nqc.solve(nqc.Instance(999), search="sat", time_limit=0)
    for outcome, verdict in [(refuted, "not-completable"), (unknown, "unknown")]:
        assert words_in(outcome).startswith(verdict) and outcome.reason in words_in(outcome)
    assert "completable" not in words_in(board)


@pytest.mark.parametrize(("base", "axis"), [(0, "0 0 1 1 2 2 3 3"), (1, "1 1 2 2 3 3 4 4")])
def test_axes_count_from_the_base(base, axis):
    board, blocker = nqc.Instance(4, base=base), nqc.Instance(4, "a4", base=base)
    for thing in [board, nqc.solve(board), nqc.map(board), nqc.render(board), nqc.certify(blocker)]:
        assert axis in words_in(thing)


def test_a_folder_is_verified_only_if_the_command_agrees(tmp_path):
    board = nqc.construct.central(31, 7)
    nqc.solve(board).save_evidence(tmp_path / "good.json")
    assert nqc.verify(tmp_path, instance=board)
    assert not nqc.verify(tmp_path, instance=nqc.Instance(31))
    false = (tmp_path / "good.json").read_text().replace('"n":31', '"n":32')
    for name in ("proof", "proof.JSON", "proof.txt", ".hidden.json", "notes.md"):
        (tmp_path / name).write_text(false)
        command = subprocess.run([sys.executable, "-m", "nqc", "verify", tmp_path], check=False)
        assert bool(nqc.verify(tmp_path)) == (command.returncode == 0) == (name[0] != "p")
        (tmp_path / name).unlink()


def test_saving_keeps_a_dearer_file_and_says_so(tmp_path):
    path = tmp_path / "p.json"
    for dear in (nqc.hunt(12), nqc.first(nqc.Instance(9), proof=True)):
        path.unlink(missing_ok=True)
        dear.save_evidence(path)
        with pytest.warns(UserWarning, match="kept as"):
            nqc.solve(nqc.Instance(8)).save_evidence(path)
    assert [nqc.verify(tmp_path / f"p.old-{at}.json").n for at in (1, 2)] == [12, 9]
