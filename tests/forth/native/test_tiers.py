"""Native code against its reference, and the rules for when compiled code is used."""

from collections import Counter
from ctypes import c_void_p, cast
from itertools import product
from struct import pack, unpack

import pytest

from esocore import Forth, RunError, StepLimitError
from esocore.core.tiers import Tier
from esocore.forth import processors
from esocore.forth.image.image import load_image
from esocore.forth.image.layout import layout_of
from esocore.forth.native import tiers as tiers
from esocore.forth.native.tiers import Tiers, _places
from esocore.native import jit
from tests.forth.image.test_bare_machine import divided
from tests.forth.native.threads import Threads


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("bits", [16, 32, 64])
def test_random_threads_run_alike_interpreted_and_compiled(plans, tiers, bits, seed):
    threads = Threads(layout_of(load_image(bits)), seed, words=30)
    plain, fast = threads.reference(), threads.reference()
    native = Tiers(fast, processors._warm_up(fast.layout).order(60, print))
    for compiled in (False, True):
        if compiled:
            native.compile(set(threads.starts))
        for start in threads.starts:
            for trial in range(start, start + 8):
                expected = threads.outcome(plain, plain.advance, start, trial)
                assert threads.outcome(fast, native.advance, start, trial) == expected
        assert tiers[Tier.NATIVE] > 1000
        assert (tiers[Tier.COMPILED] > 300) == compiled
    assert len(plans[0].blocks) > 20


@pytest.mark.parametrize("bits", [16, 64])
def test_native_arithmetic_is_exact_at_the_edges(plans, tiers, monkeypatch, bits):
    monkeypatch.setattr("esocore.forth.native.tiers.FIRST_THRESHOLD", 10**9)
    half, third = 1 << (bits - 1), (1 << bits) // 3
    edges = [0, 1, -1, 2, -7, half - 1, -half, third, -third]
    forth = Forth(bits=bits)
    forth.run(""": fm fm/mod ;  : um um/mod ;  : m m* ;  : u um* ;
        : try catch dup if >r clearstack r> then ;  ' fm ' um ' m ' u""")
    starts = {forth._engine.system.layout.index(forth.pop()) + 1 for _ in range(4)}
    cases = {}
    for a, b, c in product(edges, repeat=3):
        low = a % (2 * half)
        cases[f"{a} {b} {c} ' fm try"] = divided(2 * half * b + low, c, -half, half)
        cases[f"{a} {b} {c} ' um try"] = divided(
            2 * half * (b % (2 * half)) + low, c % (2 * half), 0, 2 * half
        )
        cases[f"{a} {b} m"] = a * b, a * b >> bits
        cases[f"{a} {b} u"] = a * b, low * (b % (2 * half)) >> bits
    wanted = [[str((n + half) % (2 * half) - half) for n in numbers] for numbers in cases.values()]
    for _ in ("interpreted", "compiled"):
        lines = forth.run("".join(f"{phrase} .s cr clearstack\n" for phrase in cases)).output
        assert [line.split()[1:] for line in lines.splitlines()] == wanted
        forth._engine._processor._tiers.compile(starts)
    assert tiers[Tier.COMPILED] > 500


def test_long_doubles_become_the_nearest_floats_natively(plans, tiers):
    ties = [(2**53 + odd << 1 | 1) << shift for odd in (0, 1) for shift in (9, 10, 11, 40, 72)]
    sizes = [2**63 + 1, 2**64 - 1, 2**64, 2**127 - 1, *(n + d for n in ties for d in (-1, 0, 1))]
    numbers = [2**63, -(2**127), *sizes, *(-n for n in sizes)]
    forth = Forth(bits=64)
    forth.run("system-wordlist >order  : pattern d>f f>bits ;")
    tiers.clear()
    forth.run(" ".join(f"{n}. pattern" for n in numbers))
    assert list(forth.stack) == [unpack("q", pack("d", n))[0] for n in numbers]
    assert tiers[Tier.REFERENCE] < len(numbers) // 2


HOT = " : hot 0 20000 0 do step loop ; "


def test_hot_loops_are_compiled_with_small_words_inlined(plans, tiers):
    forth = Forth()
    assert forth.run(": step 3 + ;" + HOT + "hot u.").output == "60000 "
    assert tiers[Tier.COMPILED] > 10_000
    assert any(
        [step.routine for step in block[:5]] == ["(colon)", "(literal)", "+", "exit", "(loop)"]
        for plan in plans
        for block in plan.blocks.values()
    )


@pytest.mark.parametrize(
    ("words", "change"),
    [
        ("1 constant k : step k + ;", "2 ' k >body !"),
        ("1 constant k : step k + ;", "1 ' k >body +!"),
        (": step 1 + ;", "' step >body 1+ 1 2 fill"),
        (": step 1 + ; : other 2 + ;", "' other >body ' step >body 4 move"),
        ("1 value k : step k + ;", "2 to k"),
        ("defer step :noname 1+ ; is step", ":noname 2 + ; is step"),
        ("marker gone : step 1 + ;", "gone marker gone : step 2 + ;" + HOT),
    ],
)
def test_changed_code_is_never_run_stale(plans, tiers, words, change):
    forth = Forth()
    assert forth.run(words + HOT + "hot u.").output == "20000 "
    assert tiers[Tier.COMPILED] > 10_000
    assert forth.run(change + " hot u.").output == "40000 "


@pytest.mark.parametrize(
    "change",
    [
        "2 operand !",
        "2 operand c!",
        "operand 1 2 fill",
        "2 pad ! pad operand 8 move",
        "operand 7 - dup @ 1 56 lshift + swap !",
        "2 pad ! pad f@ operand f!",
        "2 pad ! pad sf@ operand sf!",
        "99000000 allot  2 operand !",
    ],
)
def test_no_kind_of_store_leaves_64_bit_code_stale(plans, tiers, change):
    forth = Forth(bits=64)
    words = ": step 1 + ;  ' step >body cell+ constant operand"
    assert forth.run(words + HOT + "hot .").output == "20000 "
    assert tiers[Tier.COMPILED] > 10_000
    assert forth.run(change + " hot .").output == "40000 "


@pytest.mark.parametrize(
    ("change", "printed"),
    [
        (": w7 -1 ;", "-1 "),
        ("gone : other ; : w7 -2 ;", "-2 "),
        ("s\" w7\" find-name name>string drop 'x' over c!  x7 .  'w' swap c!", "7 7 "),
        ("hide w7", "older "),
        ("90000000 allot", "7 "),
    ],
)
def test_the_users_names_are_hashed_and_never_stale(plans, change, printed):
    forth = Forth(bits=64)
    words = "".join(f": w{n} {n} ;\n" for n in range(200))
    forth.run(f': w7 ." older " 0 ;  marker gone {words} : Long-Name-Of-Many-Letters 1 ;')
    source = ': t 0 300 0 do s" W7 + long-name-of-many-LETTERS +" evaluate loop ; t .'
    assert forth.run(source).output == "2400 "
    assert len(forth._engine._processor._tiers._lists) > 2
    assert forth.run(f"{change} w7 .").output.startswith(printed)


def test_a_loop_that_patches_itself_stops_being_recompiled(plans, tiers):
    source = """: step 0 + ;
        : hot 0 30 0 do  i ['] step >body 1+ !  10000 0 do step loop  loop ;  hot ."""
    assert Forth(bits=32).run(source).output == f"{10000 * sum(range(30))} "
    assert tiers[Tier.COMPILED] > 10_000
    assert 0 < len(plans) < 8


def test_a_cell_with_a_marker_is_compiled_however_often_it_runs(plans, tiers):
    forth = Forth()
    forth.run("marker gone")
    for number in range(5):
        tiers.clear()
        forth.run(f"gone marker gone : step {number} + ;" + HOT + "hot drop")
        assert tiers[Tier.COMPILED] > 10_000


def test_restoring_a_machine_drops_its_compiled_code(plans, tiers, tmp_path):
    saved, forth = Forth(), Forth()
    saved.run(": step 2 + ;" + HOT)
    saved.save(tmp_path / "two")
    forth.run(": step 1 + ;" + HOT + "hot drop")
    assert tiers[Tier.COMPILED] > 10_000
    forth.restore(tmp_path / "two")
    assert forth.run("hot u.").output == "40000 "


def test_going_back_from_a_wreck_drops_compiled_code(plans, tiers):
    forth = Forth()
    forth.run(": step 1 + ;" + HOT + ": wreck here >r ;")
    with pytest.raises(RunError, match="wrecked"):
        forth.run("2 ' step >body 1+ !  hot wreck")
    assert tiers[Tier.COMPILED] > 10_000
    assert forth.run("hot u.").output == "20000 "


def test_the_number_of_regions_is_bounded(plans, tiers, monkeypatch):
    monkeypatch.setattr("esocore.forth.native.tiers._MAX_REGIONS", 2)
    forth = Forth()
    for number in range(1, 6):
        assert forth.run(f": step drop {number} ;" + HOT + "hot hot . .").output == f"{number} " * 2
        assert len(forth._engine._processor._tiers._libraries) <= 2
    assert len(plans) > 2
    assert tiers[Tier.COMPILED] > 10_000


def test_a_fault_in_compiled_code_is_reported_exactly(plans, tiers):
    source = ": step 1+ 1 over 19000 - / drop ;" + HOT + "hot"
    with pytest.raises(RunError, match="division by zero at / in step") as caught:
        Forth().run(source)
    assert caught.value.stack == ("in step", "called from hot")
    assert tiers[Tier.COMPILED] > 10_000


def test_the_step_limit_is_exact_in_compiled_code(plans, tiers):
    counts = []
    for engine in ("python", "auto"):
        forth = Forth(engine=engine, max_steps=200_003)
        with pytest.raises(StepLimitError, match="200,003 steps"):
            forth.run("variable n : spin begin 1 n +! again ; spin")
        counts.append(forth.run("n ?").output)
    assert counts[0] == counts[1]
    assert tiers[Tier.COMPILED] > 10_000


def test_words_that_play_with_the_return_stack_survive_inlining(plans, tiers):
    source = """: skip r> 1+ >r ;  : bail rdrop ;  : inner 1+ bail 100 + ;
        : step skip negate inner ;"""
    assert Forth().run(source + HOT + "hot .").output == "20000 "
    assert tiers[Tier.COMPILED] > 10_000


@pytest.mark.parametrize("bits", [16, 64])
def test_short_words_with_branches_are_copied_and_stay_exact(plans, tiers, bits):
    source = """: odd dup 1 and if 3 + exit then 2/ ;  : bail dup 6 and 0= if rdrop then 1+ ;
        : inner bail 5 xor ;
        : hot 0 1500 0 do i - abs odd 900 min inner odd loop ;  hot ."""
    plain, fast = (Forth(bits=bits, engine=engine).run(source) for engine in ("python", "auto"))
    assert (fast.output, fast.steps) == (plain.output, plain.steps)
    assert tiers[Tier.COMPILED] > 10_000
    assert any(head < 0 for plan in plans for head in plan.blocks)


@pytest.mark.parametrize("bits", [16, 64])
@pytest.mark.parametrize(
    "word",
    [
        "dup 2 < if exit then dup 1- recurse swap 2 - recurse +",
        "dup 2 < if drop 1 else dup 1- recurse swap 3 - recurse xor 1+ then",
        "dup 2 < if rdrop exit then dup 1- recurse swap 2 - recurse +",
        "dup 1 and if 0 300 0 do i xor loop + then",
    ],
)
def test_a_call_takes_the_short_way_out_of_a_long_word_by_itself(plans, tiers, bits, word):
    source = f": f {word} ;  : g f ;  : hot 400 0 do i 11 mod g clearstack i 7 mod g . loop ;  hot"
    plain, fast = (Forth(bits=bits, engine=engine).run(source) for engine in ("python", "auto"))
    assert (fast.output, fast.steps) == (plain.output, plain.steps)
    assert tiers[Tier.COMPILED] > 5000
    assert any(
        step.routine == "(colon)" and step.target < 0 and step.w + 1 in plan.returns
        for plan in plans
        for block in plan.blocks.values()
        for step in block
    )


@pytest.mark.parametrize("bits", [16, 32])
@pytest.mark.parametrize("word", ["1+ 7 sp@ 1- ! 2*", "1+ >r 7 rp@ ! r> 2*"])
def test_compiled_code_sees_a_store_through_a_stack_pointer(plans, tiers, bits, word):
    source = f": step {word} ;  : hot 0 20000 0 do i step 14 = - loop ;  hot ."
    assert Forth(bits=bits).run(source).output == "20000 "
    assert tiers[Tier.COMPILED] > 10_000


def test_a_region_is_compiled_only_once_it_is_paid_for(plans, tiers, monkeypatch):
    monkeypatch.setattr("esocore.forth.native.tiers._PRICE", 10_000)
    forth = Forth(bits=64)
    assert forth.run(": step 1+ ;" + HOT + "hot .").output == "20000 "
    assert not plans
    forth.run(": long 100 0 do hot drop loop ; long")
    assert tiers[Tier.COMPILED] > 10_000


def test_samples_of_a_long_cycle_tell_its_length(plans, monkeypatch):
    monkeypatch.setattr("esocore.forth.native.tiers.FIRST_THRESHOLD", 10**9)
    forth, names = Forth(bits=64), [f"w{n}" for n in range(400)]
    forth.run("".join(f": {name} ;\n" for name in names))
    forth.run(f": hot 1000 0 do {' '.join(names)} loop ; hot")
    assert 400 < _places(Counter(forth._engine._processor._tiers._samples)) < 1600


@pytest.mark.parametrize(("price", "is_compiled"), [(10**9, False), (0, True)])
def test_equally_hot_words_wait_for_a_long_run(plans, tiers, monkeypatch, price, is_compiled):
    monkeypatch.setattr("esocore.forth.native.tiers.FIRST_THRESHOLD", 512)
    monkeypatch.setattr("esocore.forth.native.tiers._FLAT_PRICE", 10**9)
    forth, names = Forth(bits=64), [f"w{n}" for n in range(400)]
    forth.run("".join(f": {name} 1+ ;\n" for name in names))
    forth.run(f": hot 0 1000 0 do {' '.join(names)} loop ;")
    forth._engine._processor.forget()
    monkeypatch.setattr("esocore.forth.native.tiers._FLAT_PRICE", price)
    monkeypatch.setattr("esocore.forth.native.tiers._PRICE", 0)
    tiers.clear()
    assert forth.run("hot .").output == "400000 "
    assert (tiers[Tier.COMPILED] > 0) == is_compiled


def test_without_native_code_the_reference_takes_over_and_says_so_once(monkeypatch, cold, tiers):
    monkeypatch.setenv("ESOCORE_NATIVE", "off")
    monkeypatch.setattr(jit, "_told", False)
    processors._warm_up.cache_clear()
    forth = Forth()
    result = forth.run(": step 1+ ;" + HOT + "hot .")
    assert result.output == "20000 "
    assert len(result.warnings) == 1
    assert "plain engine" in result.warnings[0]
    assert forth.run("hot .").warnings == ()
    assert set(tiers) == {Tier.REFERENCE}


def test_a_long_run_climbs_through_every_tier_unaided(cold, tiers):
    processors._warm_up.cache_clear()
    forth = Forth()
    forth.run(": step 1+ ;" + HOT)
    for _ in range(5000):
        assert forth.run("hot .").output == "20000 "
        if tiers[Tier.COMPILED]:
            break
    assert min(tiers[tier] for tier in (Tier.REFERENCE, Tier.NATIVE, Tier.COMPILED)) > 0


@pytest.mark.parametrize("bits", [16, 64])
def test_much_interpreting_earns_the_optimised_interpreter(eager, tiers, monkeypatch, bits):
    monkeypatch.setattr(processors, "_STEPS_IN_HASTE", 0)
    monkeypatch.setattr("esocore.forth.native.tiers.FIRST_THRESHOLD", 10**9)
    forth = Forth(bits=bits)
    optimised = processors._warm_up(forth._engine.system.layout, is_hasty=False).order(60, print)
    forth.run(": step 1+ ;" + HOT)
    assert forth.run("hot .").output == "20000 "
    used = forth._engine._processor._tiers.interpret
    assert cast(used, c_void_p).value == cast(optimised, c_void_p).value
    assert tiers[Tier.NATIVE] > 20_000
