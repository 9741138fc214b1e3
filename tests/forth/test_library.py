"""The files that stand in for Gforth's library. `test_gforth.py` runs the examples of them."""

import pytest

from esocore import Forth, RunError
from esocore.forth.state.dictionary import Dictionary

CLASSES = """require oof.fs
object class shape  cell var side  method draw  method area  defer hook
how:  : area side @ dup * ;  class;
shape class square  cell var colour  class;
shape : s  square ptr p  2 shape [] row
"""


@pytest.fixture(scope="module")
def classes():
    forth = Forth(bits=64)
    forth.run(CLASSES)
    return forth


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("s colour", "colour is not in class shape"),
        ("s draw", "draw has no code in class shape"),
        ("s hook", "hook is not set"),
        ("shape area", "side needs an object, not the class shape"),
        ("p area", "area has no object"),
        ("square new bind p  p dispose  p area", "area has no object"),
        ("s self bind p", "an object of class shape is given where the class must be square"),
        ("5 bind p", "a number is given"),
        ("s self bind dup", "dup is no object pointer"),
        ("2 row area", "outside the array"),
        (": f square with endwith ; s self f", "the class must be square"),
        (": f s self >o square ' colour execute o> ; f", "colour is not in class shape"),
        ("s with", "only in a definition"),
        (": f s with nosuch endwith ;", "undefined word: nosuch"),
        ("shape class c how: : drwa ;", "drwa is not a method of the unfinished class c"),
        ("shape class c : draw ;", "put how: before"),
        ("shape class c how: method m", "between class and how:"),
        ("shape class c how: : draw s with nosuch", "undefined word: nosuch"),
    ],
)
def test_a_mistake_with_classes_is_named_and_spoils_nothing(classes, source, message):
    with pytest.raises(RunError, match=message):
        classes.run(source)
    again = "shape class c how: : init side ! ; class;  3 c : o  o area .  [defined] side . order"
    assert classes.run(again).output.split() == ["9", "0", "Forth", "Forth", "Root", "Forth"]


def test_an_inherited_word_is_listed_once(classes):
    names = [header.name for header in Dictionary(classes._engine.system).users_words()]
    assert names.count("draw") == 1


def test_a_definition_closes_the_with_that_an_error_left_open(classes):
    with pytest.raises(RunError, match="undefined word"):
        classes.run(": f s with nosuch endwith ;")
    assert classes.run(": side 7 ;  : f s with side @ endwith side + ;  f .").output == "7 "
    classes.run("forget side")
