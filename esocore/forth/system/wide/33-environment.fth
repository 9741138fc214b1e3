\ What programs for Gforth ask about their system, and the first values of its variables.

public

: environment ( -- ) environment-wordlist first-list ! ; \ Replace the first list by that one.
: version-string ( -- c-addr u ) s" 0.7.3" ; \ The release of Gforth whose words these are.
true constant script? ( -- true ) \ True, as the source comes from no terminal.
: (bye) ( n -- ) \ End the run with an exit status. Any but 0 is an error.
   ?dup if s>d 10 d>text s" the program ended with status " 2swap s+ abort-message blame then bye ;
: system ( -- wid ) \ Before +order or -order, the list of inner words. There is no shell.
   >in @  parse-name s" +order -order >order" among? swap >in !
   0= s" this Forth has no shell" ?abort  system-wordlist ;

private

: present? ( c-addr u -- flag ) \ True of the name of a word set that is here.
   2dup s" core core-ext block block-ext double double-ext exception exception-ext" among? >r
   2dup s" facility facility-ext file file-ext locals locals-ext memory-alloc" among? r> or >r
   s" memory-alloc-ext search-order search-order-ext string string-ext tools" among? r> or ;
: proposal? ( c-addr u -- flag ) \ True of the name of a Forth 200x proposal that is here.
   2dup s" X:deferred X:defined X:ekeys X:extension-query X:fp-stack X:number-prefixes" among? >r
   s" X:parse-name X:required X:structures" among? r> or ;
: (gforth-query?) ( c-addr u -- c-addr u false | i*x true ) \ Answer one of Gforth's queries.
   2dup environment-wordlist find-in ?dup if nip nip name>interpret execute true exit then
   2dup present? if 2drop true true exit then
   2dup proposal? if 2drop true exit then
   s" gforth" query? if version-string true exit then
   s" os-class" query? if s" unix" true exit then
   s" xchar-encoding" query? if s" UTF-8" true exit then
   s" max-xchar" query? if 1114111 true exit then
   s" xchar-maxmem" query? if 4 true exit then
   false ;
resolves gforth-query?

: (first-settings) ( -- ) \ Set the variables that do not start at zero.
   ['] plain-emit emitter !  ['] plain-type typist !  ['] plain-key keyer !  ['] noop greeter !
   9 maxdepth-.s !  1 assert-level !  return-stack mirrored rp0 !
   ['] not-found dup interpreter-hook ! compiler-hook !
   1 warnings ! ;    \ true for programs that ask, as in Gforth, but only -1 reports redefinitions
resolves first-settings

fallback

\ The numbers are those of Gforth's random.fs, so that a program with a fixed seed prints the same.
variable seed ( -- addr ) \ Holds the state of rnd, which starts at 0.
: rnd ( -- x ) seed @ 272958469 * 1+ dup seed ! ; \ A cell of pseudo-random bits.
: random ( u1 -- u2 ) rnd um* nip ; \ A pseudo-random number from 0 up to just before u1.

\ The inner words have two of these names, with other meanings.
synonym (emit) plain-emit ( char -- ) \ What emit does at first.
synonym (type) plain-type ( c-addr u -- ) \ What type does at first.
synonym (key) plain-key ( -- char ) \ What key does at first.
