\ Blocks. There is no disk: a block that has been saved lives on the heap, and any other is blank.
\
\ Saved blocks and the two buffers are all pages:  number | link or update flag | 1024 characters

public

1024 constant b/buf ( -- 1024 ) \ The characters in a block.
64 constant c/l ( -- 64 ) \ The characters in a line of a block.
variable scr ( -- addr ) \ Holds the number of the block that was last listed.

private

variable saved-blocks ( -- addr ) \ Holds the newest saved block.
2 cells buffer: block-buffers ( -- addr ) \ Holds the two buffers, the one last used first.

wide? [if]
variable block-file ( -- addr ) \ Holds the file that open-blocks has chosen, or 0.
: in-file ( u buffer -- c-addr u id ) \ Get ready to move block u between a buffer and the file.
   swap 0 max b/buf um* block-file @ reposition-file throw  2 cells + b/buf block-file @ ;
[then]

: new-page ( -- page ) \ Take a blank page from the heap.
   b/buf 2 cells + allocate no-block-room ?throw  0 0 2 pick 2!  dup 2 cells + b/buf blank ;
: find-page ( u -- page | 0 ) \ The saved block of that number.
   saved-blocks @ begin dup while 2dup @ <> while cell+ @ repeat then nip ;
: saved-page ( u -- page ) \ The saved block of that number, made if need be.
   dup find-page ?dup if nip exit then
   saved-blocks @ swap new-page dup >r 2!  r> dup saved-blocks ! ;
: write-page ( buffer -- ) \ Save a buffer.
   dup 2 cells + over @ saved-page 2 cells + b/buf move  cell+ off ;
: save-page ( buffer | 0 -- ) \ Save a buffer if it has been updated.
   ?dup if dup cell+ @ if
      \wide block-file @ if dup @ over in-file write-file throw  cell+ off exit then
      write-page
   else drop then then ;
: read-page ( u buffer -- ) \ Fill a buffer from a saved block.
   dup off
   \wide block-file @ if 2dup in-file 2 pick b/buf blank read-file throw drop  ! exit then
   over find-page ?dup if 2 cells + over 2 cells + b/buf move else dup 2 cells + b/buf blank then  ! ;
: holding? ( u buffer | 0 -- flag ) dup if @ = else nip then ; \ True if it holds block u.
: other-buffer ( -- ) block-buffers 2@ swap block-buffers 2! ; \ Make the other one the last used.
: ?block ( u -- u ) dup 1 < bad-block ?throw ; \ Throw unless u is a block number.
\wide : >page-number ( u -- n ) ?dup if ?block else -1 then ; \ A page calls block 0 -1: 0 is none.
: empty-page ( buffer | 0 -- ) ?dup if 2 cells erase then ; \ Make a buffer hold no block.

public

: block ( u -- addr ) \ The address of a buffer that holds block u.
   \narrow ?block
   \wide >page-number
   dup block-buffers @ holding? 0= if other-buffer then
   block-buffers @ 0= if new-page block-buffers ! then
   block-buffers @  2dup holding? if nip else dup save-page tuck read-page then  2 cells + ;
synonym buffer block ( u -- addr ) \ The address of a buffer for block u.
: update ( -- ) \ Mark the buffer that was last used as changed, so that it will be saved.
   block-buffers @ ?dup if dup @ swap cell+ ! then ;
: save-buffers ( -- ) block-buffers 2@ save-page save-page ; \ Save the updated buffers.
: empty-buffers ( -- ) block-buffers 2@ empty-page empty-page ; \ Empty the buffers, unsaved.
: flush ( -- ) save-buffers empty-buffers ; \ Save the updated buffers, and empty them.

private

: .printable ( char -- ) \ Write a character, or a dot unless it is visible ASCII.
   dup bl 127 within 0= if drop [char] . then emit ;
: .line ( c-addr -- ) \ Write a line of a block, after a space unless it is blank.
   c/l -trailing  dup if space then
   bounds ?do i c@ dup 128 < if .printable else emit then loop cr ;
: .row ( c-addr n -- ) \ Write line n of a block, after its number.
   dup 0 10 d>text 2 right  c/l * + .line ;

public

: list ( u -- ) \ Show block u as 16 numbered lines.
   \narrow dup block swap  dup scr !  ." Block " .decimal cr  16 0 ?do dup i .row loop drop ;
   \wide dup block swap  dup scr !  ." Screen " u.  dup cell- @ 0= if ." not " then
   \wide ." modified     " cr  16 0 ?do i 2 .r space  dup i c/l * + c/l type cr loop drop ;
: wipe ( -- ) scr @ block b/buf blank update ; \ Blank the block that was last listed.
