\ Pseudo-random numbers, with the interface of random.fs by the authors of Gforth: a linear
\ congruential generator, with their multiplier.

variable seed ( -- addr ) \ Holds the state of rnd, which starts at 0.
: rnd ( -- x ) seed @ #272958469 * 1+ seed !  seed @ ; \ A cell of pseudo-random bits.
: random ( u1 -- u2 ) rnd um* nip ; \ A pseudo-random number from 0 up to just before u1.
