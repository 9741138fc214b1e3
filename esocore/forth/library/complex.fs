\ Complex numbers: two floats, with the imaginary part on top.
\ The interface is that of complex.fs, by the authors of Gforth.

base @ decimal

: complex' ( n -- u ) 2* floats ; \ The size of n complex numbers.
: complex+ ( addr1 -- addr2 ) 2 floats + ; \ Step on one complex number.
: z@ ( addr -- ) ( F: -- z ) dup f@ float+ f@ ; \ Fetch one.
: z! ( addr -- ) ( F: z -- ) dup float+ f! f! ; \ Store one.

: zdepth ( -- u ) fdepth 2/ ; \ The number of them on the float stack.
: zdrop ( F: z -- ) fdrop fdrop ;
: zpick ( u -- ) ( F: zu ... z0 -- zu ... z0 zu ) 2* 1+ dup fpick fpick ;
: zdup ( F: z -- z z ) fover fover ;
: zover ( F: z1 z2 -- z1 z2 z1 ) 1 zpick ;
: zswap ( F: z1 z2 -- z2 z1 ) { f: a f: b f: c f: d } c d a b ;
: zrot ( F: z1 z2 z3 -- z2 z3 z1 ) { f: a f: b } zswap a b zswap ;
: z-rot ( F: z1 z2 z3 -- z3 z1 z2 ) zrot zrot ;

: real ( F: z -- r ) fdrop ;
: re ( F: z1 -- z2 ) fdrop 0e ; \ The real part, as a complex number.
: imag ( F: z -- r ) fnip ;
: im ( F: z1 -- z2 ) fnip 0e ; \ The imaginary part, as a complex number.
: zconj ( F: z1 -- z2 ) fnegate ;
: zscale ( F: z1 r -- z2 ) { f: a f: b f: r } a r f* b r f* ; \ Multiply by a real number.
: znegate ( F: z1 -- z2 ) fswap fnegate fswap fnegate ;
: z2* ( F: z1 -- z2 ) 2e zscale ;
: z2/ ( F: z1 -- z2 ) 0.5e zscale ;
: z*i ( F: z1 -- z2 ) { f: a f: b } b fnegate a ;
: z/i ( F: z1 -- z2 ) { f: a f: b } b a fnegate ;
: z0= ( -- flag ) ( F: z -- ) f0= f0= and ;

: z+ ( F: z1 z2 -- z3 ) { f: a f: b f: c f: d } a c f+ b d f+ ;
: z- ( F: z1 z2 -- z3 ) znegate z+ ;
: zr- ( F: z1 z2 -- z3 ) zswap z- ; \ Subtract z1 from z2.
: x+ ( F: z1 r -- z2 ) { f: a f: b f: r } a r f+ b ; \ Add a real number.
: x- ( F: z1 r -- z2 ) { f: a f: b f: r } a r f- b ; \ Subtract a real number.
: z* ( F: z1 z2 -- z3 ) { f: a f: b f: c f: d } a c f* b d f* f-  a d f* b c f* f+ ;
: zsqabs ( F: z -- r ) f**2 fswap f**2 f+ ; \ The square of the absolute value.
: |z| ( F: z -- r ) zsqabs fsqrt ; \ The absolute value.
: zabs ( F: z1 -- z2 ) zsqabs fsqrt 0e ; \ The same, as a complex number.
: 1/z ( F: z1 -- z2 ) zdup zsqabs 1/f { f: a f: b f: scale } a scale f*  b scale f* fnegate ;
: z/ ( F: z1 z2 -- z3 ) 1/z z* ;

: >polar ( F: z -- r angle ) zdup |z| frot frot fswap fatan2 ;
: polar> ( F: r angle -- z ) { f: r f: angle } angle fcos angle fsin r zscale ;
: zexp ( F: z1 -- z2 ) fswap fexp fswap polar> ;
: zln ( F: z1 -- z2 ) >polar { f: r f: angle } r fln angle ;
: zsqrt ( F: z1 -- z2 ) >polar f2/ fswap fsqrt fswap polar> ;
: z** ( F: z1 z2 -- z3 ) zswap zln z* zexp ;

: zsinh ( F: z1 -- z2 ) { f: a f: b } a fsinh b fcos f*  a fcosh b fsin f* ;
: zcosh ( F: z1 -- z2 ) { f: a f: b } a fcosh b fcos f*  a fsinh b fsin f* ;
: ztanh ( F: z1 -- z2 ) zdup zsinh zswap zcosh z/ ;
: zsin ( F: z1 -- z2 ) { f: a f: b } a fsin b fcosh f*  a fcos b fsinh f* ;
: zcos ( F: z1 -- z2 ) { f: a f: b } a fcos b fcosh f*  a fsin b fsinh f* fnegate ;
: ztan ( F: z1 -- z2 ) zdup zsin zswap zcos z/ ;
: zasinh ( F: z1 -- z2 ) zdup zdup z* 1e x+ zsqrt z+ zln ;
: zacosh ( F: z1 -- z2 ) zdup 1e x+ zsqrt zover 1e x- zsqrt z* z+ zln ;
: zatanh ( F: z1 -- z2 ) zdup 1e x+ zln zswap znegate 1e x+ zln z- z2/ ;
: zacoth ( F: z1 -- z2 ) 1/z zatanh ;
: zasin ( F: z1 -- z2 ) z*i zasinh z/i ;
: zacos ( F: z1 -- z2 ) zasin znegate pi f2/ x+ ;
: zatan ( F: z1 -- z2 ) z/i zatanh z*i ;
: zacot ( F: z1 -- z2 ) 1/z zatan ;

: z. ( F: z -- ) \ Write one, without a part that is zero.
   { f: a f: b }  a b z0= if ." 0 " exit then
   a f0<> if a f.  b f0> if ." +" then then  b f0<> if b f. ." i " then ;
: z.s ( -- ) zdepth 0 ?do i zpick z. loop ; \ Write all of them, the top one first.

base !
