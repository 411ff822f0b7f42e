"""Checkpoints, shards and merging."""

import nqc
import pytest


def test_a_checkpoint_resumes_here_or_in_the_shell(tmp_path, command):
    board, path = nqc.Instance(13), tmp_path / "count.ckpt"
    assert nqc.count(board, checkpoint=path, time_limit=0) is None
    assert "73712" in command("count", "-n", 13, "--checkpoint", path).stdout
    assert nqc.count(board, checkpoint=path, time_limit=0) == 73712
    with pytest.raises(ValueError):
        nqc.count(nqc.Instance(12), checkpoint=path)


@pytest.mark.parametrize(
    ("question", "subject", "field"),
    [
        ("solve", nqc.Instance(14, "g8 i9 h6 f5"), "verdict"),
        ("first", nqc.Instance(9, base=0), "completion"),
        ("threshold", 13, "qc"),
    ],
)
def test_merged_shards_answer_as_one_run(tmp_path, question, subject, field):
    ask = getattr(nqc, question)
    assert not any(tmp_path.iterdir())
    for _ in range(subject.n if question == "first" else 1):
        shards = [nqc.run_shard(question, subject, (i, 2), tmp_path) for i in (1, 2)]
    assert all(shards) and nqc.shard_status(question, subject, (1, 2), tmp_path) == shards[0]
    assert ask(subject, merge=tmp_path.iterdir())[field] == ask(subject)[field]
    assert ask(subject, checkpoint=tmp_path)[field] == ask(subject)[field]


def test_what_cannot_be_merged_is_refused(tmp_path):
    board = nqc.Instance(12)
    assert not nqc.shard_status("count", board, (1, 2), tmp_path) and not any(tmp_path.iterdir())
    half = nqc.run_shard("count", board, (1, 2), tmp_path).checkpoint
    for call, words in [
        (lambda: nqc.count(board, merge=half), "missing"),
        (lambda: nqc.count(board, merge=[]), "no shards"),
        (lambda: nqc.run_shard("count", board, (0, 2), tmp_path), "from 1 to N"),
        (lambda: nqc.run_shard("map", board, (1, 2), tmp_path), "the question is"),
        (lambda: nqc.solve(board, checkpoint=tmp_path, search="sat"), "tree searches"),
    ]:
        with pytest.raises(ValueError, match=words):
            call()
