"""How the arrows of a diagram curve, and where their labels go.

Points are complex numbers. A coarse map of the page records what lies where. Each arrow in
turn is lifted from it, tries a few curves with a few places for its label, and takes the
pair that covers least.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

Tile = tuple[int, int]

_TILE = 7
_ROUNDS = 3
_BENDS = (0, 0.14, -0.14, 0.28, -0.28, 0.45, -0.45, 0.65, -0.65)
_LABEL_SPOTS = (0.5, 0.38, 0.62, 0.27, 0.73)
_LOOP_WAYS = (-1j, 1j, 1, -1, 0.8 - 0.6j, -0.8 - 0.6j, 0.8 + 0.6j, -0.8 + 0.6j)
_LOOP_REACH = 40
_LABEL_GAP = 4


class Box(NamedTuple):
    """A rectangle. `half` is the way from its centre to its lower right corner."""

    centre: complex
    half: complex

    def tiles(self) -> list[Tile]:
        left, top = _tile(self.centre - self.half)
        right, bottom = _tile(self.centre + self.half)
        return [(x, y) for x in range(left, right + 1) for y in range(top, bottom + 1)]

    def rim(self, way: complex) -> complex:
        """Where a ray from the centre leaves the box, its ends being rounded like a state's."""
        way /= abs(way)
        radius = self.half.imag
        straight = self.half.real - radius
        if abs(way.real) * radius <= straight * abs(way.imag):
            return self.centre + way * radius / abs(way.imag)
        along: float = straight * abs(way.real) + (radius**2 - (straight * way.imag) ** 2) ** 0.5
        return self.centre + way * along


class Curve(NamedTuple):
    """A cubic Bézier curve."""

    start: complex
    leaving: complex
    arriving: complex
    end: complex

    def at(self, t: float) -> complex:
        s = 1 - t
        pull = 3 * s * t * (s * self.leaving + t * self.arriving)
        return s * s * s * self.start + pull + t * t * t * self.end

    def points(self) -> list[complex]:
        legs = (self.leaving - self.start, self.arriving - self.leaving, self.end - self.arriving)
        count = round(sum(map(abs, legs)) / _TILE * 1.4) + 2
        return [self.at(i / count) for i in range(count + 1)]


class Link(NamedTuple):
    """An arrow to be drawn, and half the size of its label."""

    source: Box
    target: Box
    label: complex


class Route(NamedTuple):
    curve: Curve
    label: Box


class _Choice(NamedTuple):
    route: Route
    line: Iterable[Tile]
    label: Iterable[Tile]


def route(links: Sequence[Link], obstacles: Iterable[Box]) -> list[Route]:
    """A route for each link that keeps clear of the `obstacles` and of the other routes."""
    page = _Page(obstacles)
    ends = {(link.source, link.target) for link in links}
    # Loops come last: they can go on any side, and an arrow has but one straight way.
    order = sorted(enumerate(links), key=lambda item: item[1].source == item[1].target)
    chosen: dict[int, _Choice] = {}
    for _ in range(_ROUNDS):
        for index, link in order:
            if index in chosen:
                page.lift(chosen[index])
            chosen[index] = page.best(link, two_way=(link.target, link.source) in ends)
            page.lay(chosen[index])
    return [chosen[index].route for index in range(len(links))]


class _Page:
    """What it costs a line, and what it costs a label, to cover each tile."""

    def __init__(self, obstacles: Iterable[Box]) -> None:
        self._for_line: Counter[Tile] = Counter()
        self._for_label: Counter[Tile] = Counter()
        for box in obstacles:
            self._charge(Box(box.centre, box.half + 3 + 3j).tiles(), line=60, label=40)

    def lay(self, choice: _Choice, sign: int = 1) -> None:
        self._charge(choice.line, line=7 * sign, label=14 * sign)
        self._charge(choice.label, line=14 * sign, label=25 * sign)

    def lift(self, choice: _Choice) -> None:
        self.lay(choice, -1)

    def best(self, link: Link, *, two_way: bool) -> _Choice:
        best: tuple[int, _Choice] | None = None
        for plainness, curve in _curves(link, two_way):
            points = curve.points()
            line = {_tile(point) for point in points}
            away = {_tile(p) for p in points if not _near(link.source, p) | _near(link.target, p)}
            line_cost = plainness + _sum(self._for_line, away)
            for oddness, label in _labels(link, curve):
                if best and line_cost + oddness >= best[0]:
                    continue
                tiles = label.tiles()
                cost = line_cost + oddness + _sum(self._for_label, tiles)
                cost += 3 * len(line.intersection(tiles)) + self._crowding(line - away)
                if not best or cost < best[0]:
                    best = cost, _Choice(Route(curve, label), line, tiles)
        assert best
        return best[1]

    def _crowding(self, tiles: Iterable[Tile]) -> int:
        """What other arrows add to the cost of tiles beside a state, which any arrow must cross."""
        return sum(self._for_line.get(tile, 0) % 60 for tile in tiles)

    def _charge(self, tiles: Iterable[Tile], *, line: int, label: int) -> None:
        for tile in tiles:
            self._for_line[tile] += line
            self._for_label[tile] += label


def _sum(costs: Counter[Tile], tiles: Iterable[Tile]) -> int:
    return sum(filter(None, map(costs.get, tiles)))


def _tile(point: complex) -> Tile:
    # The odd offset keeps round coordinates off the borders, where platforms could disagree.
    return int((point.real + 0.013) // _TILE), int((point.imag + 0.013) // _TILE)


def _near(box: Box, point: complex) -> bool:
    way, reach = point - box.centre, box.half + (3 + _TILE) * (1 + 1j)
    return abs(way.real) < reach.real and abs(way.imag) < reach.imag


def _curves(link: Link, two_way: bool) -> Iterator[tuple[int, Curve]]:
    """The curves to try, each with the cost of its looks."""
    source, target = link.source, link.target
    if source == target:
        for rank, way in enumerate(_LOOP_WAYS):
            yield 2 * rank, _loop(source, way)
        return
    chord = target.centre - source.centre
    for bend in _BENDS:
        if two_way and bend <= 0:
            continue  # each of the pair keeps to its own left
        via = source.centre + chord * (0.5 - bend * 1j)
        start, end = source.rim(via - source.centre), target.rim(via - target.centre)
        curve = Curve(start, (start + 2 * via) / 3, (end + 2 * via) / 3, end)
        yield round(abs(bend) * 80), curve


def _loop(state: Box, way: complex) -> Curve:
    radius = state.half.imag
    straight = state.half.real - radius
    hub = state.centre + straight * ((way.real > 0) - (way.real < 0))
    out, back = way * (0.9 - 0.436j), way * (0.9 + 0.436j)
    start, end = hub + out * radius, hub + back * radius
    if straight and not way.real:
        start, end = start + (way - out).imag * radius * 1j, end + (way - back).imag * radius * 1j
    return Curve(start, start + out * _LOOP_REACH, end + back * _LOOP_REACH, end)


def _labels(link: Link, curve: Curve) -> Iterator[tuple[int, Box]]:
    """The places beside `curve` to try for its label, each with the cost of its looks."""
    is_loop = link.source == link.target
    for rank, t in enumerate(_LABEL_SPOTS[: 1 if is_loop else None]):
        heading = curve.at(t + 0.01) - curve.at(t - 0.01)
        left = heading * -1j / abs(heading)
        bulge = curve.at(0.5) - (curve.start + curve.end) / 2
        for side in (left,) if is_loop else (left, -left):
            # Beside a slanting line it is a corner of the label that comes nearest.
            across, down = (max(-1, min(1, 3 * part)) for part in (side.real, side.imag))
            offset = side * _LABEL_GAP + complex(across * link.label.real, down * link.label.imag)
            is_inside = (bulge / side).real < -1
            oddness = 4 * rank + 8 * is_inside + (side.imag > 0.01)
            yield oddness, Box(curve.at(t) + offset, link.label)
