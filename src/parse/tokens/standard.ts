// The commands of LaTeX and the AMS packages that are left after tidying. Any other is a macro whose definition is missing.
import { ACCENTS, ARITY, commandForWord, FONTS, GREEK } from "./commands.js";
import { commandSet } from "./token.js";

const STANDARD =
  commandSet(`begin text tag label dd quad dots vdots ddots left right lvert rvert not overset stackrel atop
  int iint iiint oint sum prod coprod bigcup bigcap bigoplus bigotimes bigvee bigwedge bigsqcup limsup liminf
  det dim deg arg gcd ker hom Re Im mod bmod pmod surd infty partial nabla emptyset aleph wp forall exists nexists neg top
  perp angle triangle square Box diamond dagger ddagger sharp flat natural bullet circ complement backslash setminus
  cdot times div pm mp cap cup sqcup wedge vee oplus ominus otimes odot circledast amalg uplus ltimes rtimes diagup
  le ge ne approx sim nsim propto asymp ll gg lesssim gtrsim prec succ preceq succeq in notin ni subset subseteq subsetneq
  supset supseteq supsetneq nsubseteq mid nmid parallel models vdash dashv triangleleft triangleright
  to gets mapsto longmapsto implies impliedby iff therefore because leftarrow longleftarrow Leftarrow Longleftarrow
  leftrightarrow longleftrightarrow uparrow downarrow Uparrow Updownarrow hookrightarrow twoheadrightarrow rightrightarrows
  rightleftharpoons leadsto rightsquigarrow xleftarrow langle rangle lfloor rfloor lceil rceil`);

export const isUnknownCommand = (text: string): boolean =>
  /^\\[A-Za-z@]+$/.test(text) &&
  ![STANDARD, GREEK, ACCENTS, FONTS, ARITY].some((known) => known.has(text)) &&
  commandForWord(text.slice(1)) === undefined;
