import re

from conftest import ROOT, submit


def test_the_guide_prints_what_it_says(tmp_path):
    guide = (ROOT / "docs/programming-guide.md").read_text()
    program, text = ("".join(re.findall(rf"(?ms)^```{kind}\n(.*?)^```$", guide)) for kind in ("python", "text"))
    (tmp_path / "guide.py").write_text(program)

    result = submit("guide.py", cwd=tmp_path)

    assert result.stdout == text, result.stderr


def test_word_count_on_executor_processes(tmp_path):
    (tmp_path / "text").write_text("to be or\nnot to be to")

    result = submit(
        "--master", "local-cluster[2,1,256]", ROOT / "examples/src/main/python/word_count.py", tmp_path / "text"
    )

    assert result.stdout.split()[:4] == ["3", "to", "2", "be"], result.stderr
