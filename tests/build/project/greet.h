// Written by hand: greet.lc has no exports, so nothing may replace or hide this.
#define OFFSET 1
