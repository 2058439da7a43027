// Typst's names for symbols and functions, in LaTeX. Where several names give one command, the first is written back.

const GREEK = `alpha beta gamma delta zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon chi psi omega
  Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega`;
const SAME = `${GREEK} sin cos tan cot sec csc sinh cosh tanh coth arcsin arccos arctan exp ln log lg lim limsup liminf
  max min sup inf det dim gcd arg deg ker Pr Re Im sum partial nabla times div approx equiv in subset forall exists
  dots quad ell top perp dagger star emptyset therefore succ prec parallel`;

const RENAMED = String.raw`epsilon \varepsilon  epsilon.alt \epsilon  phi \varphi  phi.alt \phi  theta.alt \vartheta
  rho.alt \varrho  sigma.alt \varsigma  pi.alt \varpi  planck \hbar  planck.reduce \hbar  hbar \hbar
  oo \infty  infinity \infty  integral \int  integral.double \iint  integral.triple \iiint  integral.cont \oint
  product \prod  dif \mathrm{d}  Dif \mathrm{D}  diff \partial  gradient \nabla  laplace \Delta
  dot \cdot  dot.op \cdot  dot.c \cdot  ast *  ast.op *  plus +  minus -  slash /  plus.minus \pm  minus.plus \mp
  times.circle \otimes  times.o \otimes  plus.circle \oplus  plus.o \oplus  dot.circle \odot  dot.o \odot  compose \circ
  <= \le  >= \ge  != \ne  -> \to  => \implies  <=> \iff  ==> \implies  <==> \iff  --> \to  <- \leftarrow  |-> \mapsto
  << \ll  >> \gg  := :=  =: =:  ... \dots  || \|  ~ \sim
  eq =  eq.not \ne  eq.def :=  eq.delta :=  colon.eq :=  eq.colon =:  eq.triple \equiv  eq.quest =  lt <  gt >  lt.eq \le
  gt.eq \ge  lt.eq.slant \le  gt.eq.slant \ge  lt.double \ll  gt.double \gg  tilde \sim  tilde.op \sim  tilde.eq \simeq
  approx.eq \approx  prop \propto  in.not \notin  subset.eq \subseteq  union \cup  inter \cap  sect \cap
  union.big \bigcup  inter.big \bigcap  sect.big \bigcap  without \setminus  and \wedge  or \vee  not \neg  nothing \emptyset
  arrow \to  arrow.r \to  arrow.r.long \to  arrow.l \leftarrow  arrow.b \downarrow  arrow.t \uparrow  arrow.r.bar \mapsto
  arrow.r.double \implies  arrow.r.double.long \implies  arrow.l.r.double \iff  arrow.l.r.double.long \iff
  dots.h \dots  dots.h.c \dots  dots.c \dots  dots.v \vdots  dots.down \ddots  prime '  degree ^\circ  percent \%
  bar |  bar.v |  bar.double \|  bar.v.double \|  divides \mid  comma ,  colon :  semi ;  excl !  mod \bmod
  angle.l \langle  angle.r \rangle  chevron.l \langle  chevron.r \rangle  floor.l \lfloor  floor.r \rfloor
  ceil.l \lceil  ceil.r \rceil  paren.l (  paren.r )  bracket.l [  bracket.r ]  brace.l \{  brace.r \}
  thin \,  med \:  thick \;  space \;  wide \qquad  dollar \$  euro \euro  pound \pounds  qed \qed  square \square
  tr \operatorname{tr}  lcm \operatorname{lcm}  sech \operatorname{sech}  csch \operatorname{csch}  tg \tan  ctg \cot
  sinc \operatorname{sinc}  grad \nabla  curl \nabla\times  laplacian \nabla^2`;

export const SYMBOLS: ReadonlyMap<string, string> = new Map([
  ...SAME.split(/\s+/).map((name): [string, string] => [name, `\\${name}`]),
  ...Array.from(RENAMED.matchAll(/(\S+) (\S+)/g), ([, name, latex]): [string, string] => [name!, latex!]),
  ...Array.from("ABCDEFGHIJKLMNOPQRSTUVWXYZ", (letter): [string, string] => [letter + letter, `\\mathbb{${letter}}`]),
]);

const WRAPPING = String.raw`sqrt \sqrt  hat \hat  tilde \tilde  overline \overline  macron \bar  underline \underline
  dot \dot  dot.double \ddot  diaer \ddot  arrow \vec  arrow.r \vec  breve \breve  caron \check  bold \mathbf  cal \mathcal
  scr \mathscr  bb \mathbb  frak \mathfrak  sans \mathsf  mono \mathtt  upright \mathrm  cancel \cancel
  vb \mathbf  va \vec  bra \bra  ket \ket  expval \expval`;

/** The body of each function, by its positional arguments. Those of the physica package are among them. */
export const FUNCTIONS: ReadonlyMap<string, string> = new Map([
  ...Array.from(WRAPPING.matchAll(/(\S+) (\S+)/g), ([, name, latex]): [string, string] => [name!, `${latex}{#1}`]),
  ...[
    "lr",
    "mid",
    "limits",
    "scripts",
    "display",
    "inline",
    "script",
    "sscript",
    "italic",
    "serif",
    "stretch",
    "op",
  ].map((name): [string, string] => [name, "#1"]),
  ...["underbrace", "overbrace", "underbracket", "overbracket", "underparen", "overparen"].map(
    (name): [string, string] => [name, "\\underbrace{#1}"],
  ),
  ...Object.entries({
    frac: "\\frac{#1}{#2}",
    binom: "\\binom{#1}{#2}",
    root: "\\sqrt[#1]{#2}",
    abs: "\\left|#1\\right|",
    norm: "\\left\\|#1\\right\\|",
    floor: "\\lfloor #1\\rfloor",
    ceil: "\\lceil #1\\rceil",
    class: "#2",
    dd: "\\mathrm{d}#1",
    evaluated: "\\left.#1\\right|",
  }),
]);

export const MATRICES: Readonly<Record<string, string>> = {
  "(": "pmatrix",
  "[": "bmatrix",
  "{": "Bmatrix",
  "|": "vmatrix",
  "||": "Vmatrix",
  none: "matrix",
};

/** The LaTeX command of a name that the author has bound. The mark keeps it apart from LaTeX's own of that name. */
export const commandOf = (name: string): string =>
  `\\${name.replace(
    /[^A-Za-z]/g,
    (other) =>
      `@${other
        .charCodeAt(0)
        .toString()
        .replace(/\d/g, (digit) => "abcdefghij"[Number(digit)]!)}`,
  )}@`;
