const GREEK = `α alpha β beta γ gamma δ delta ε varepsilon ϵ epsilon ζ zeta η eta θ theta ϑ vartheta ι iota κ kappa
  λ lambda μ mu µ mu ν nu ξ xi π pi ρ rho ϱ varrho σ sigma ς varsigma τ tau υ upsilon φ varphi ϕ phi χ chi ψ psi ω omega
  Γ Gamma Δ Delta ∆ Delta Θ Theta Λ Lambda Ξ Xi Π Pi Σ Sigma Υ Upsilon Φ Phi Ψ Psi Ω Omega ℓ ell ħ hbar ℏ hbar`;

const SIGNS = `≤ le ⩽ le ≥ ge ⩾ ge ≠ ne ≈ approx ≃ approx ≡ equiv ≔ coloneqq ≜ triangleq ≝ triangleq ∼ sim ∝ propto ∈ in ∉ notin
  × times · cdot ⋅ cdot ∙ cdot ÷ div ± pm ∓ mp ∞ infty ∂ partial ∇ nabla ∫ int ∬ iint ∑ sum ∏ prod √ surd … dots ⋯ dots
  → to ↓ downarrow ↑ uparrow ⇒ implies ⟹ implies ⇔ iff ⟺ iff ∀ forall ∃ exists ∩ cap ∪ cup ∧ wedge ∨ vee ¬ neg ∣ mid
  ⌊ lfloor ⌋ rfloor ⌈ lceil ⌉ rceil ⟨ langle ⟩ rangle † dagger ⊤ top ∴ therefore ⊂ subset ⊆ subseteq`;

function commands(table: string): [string, string][] {
  return Array.from(table.matchAll(/(\S+) (\w+)/g), ([, character, name]) => [character!, `\\${name}`]);
}

const CHARACTERS: ReadonlyMap<string, string> = new Map([
  ...commands(GREEK),
  ...commands(SIGNS),
  ...Object.entries({
    "−": "-",
    "–": "-",
    "∗": "*",
    "′": "'",
    "’": "'",
    "″": "''",
    "⁄": "/",
    "∕": "/",
    "€": "\\euro",
    "£": "\\pounds",
    "¥": "\\euro",
    "₹": "\\euro",
    "°": "^\\circ",
  }),
  ...Object.entries({ ℱ: "\\mathcal{F}", 𝒩: "\\mathcal{N}", ⅆ: "\\mathrm{d}", ℎ: "h" }),
]);

export const COMBINING_ACCENTS: ReadonlyMap<string, string> = new Map(
  Object.entries({ "\u0302": "\\hat", "\u0303": "\\tilde", "\u0304": "\\bar", "\u0305": "\\bar", "\u0307": "\\dot" }),
);

export const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿⁱᵃᵇᵏᵐᵗˣʸᵀ";
export const SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉₊₋₍₎ₐₑₓₖₘₙₚₛₜᵢⱼᵤ";

/** The LaTeX for a character outside ASCII, if it has any. */
export function latexOfCharacter(character: string): string | undefined {
  const known = CHARACTERS.get(character);
  if (known) return known;
  const plain = character.normalize("NFKD");
  if (/^[\uff01-\uff5a]$/.test(character) && !/[\\%#&$]/.test(plain)) return plain;
  if (/^[①-⑳]$/.test(character)) return `\\tag{${plain}}`;
  const fraction = /^(\d+)⁄(\d+)$/.exec(plain);
  if (fraction) return `\\frac{${fraction[1]}}{${fraction[2]}}`;
  const accent = COMBINING_ACCENTS.get(plain[1] ?? "");
  if (accent && plain.length === 2) return `${accent}{${plain[0]}}`;
  if (/[ℂℍℕℙℚℝℤ𝔸-𝕫𝟘-𝟡]/u.test(character)) return `\\mathbb{${plain}}`;
  if (/[𝐀-𝐳𝑨-𝒛𝚨-𝛡𝟎-𝟗]/u.test(character)) return `\\mathbf{${plain}}`;
  return /[𝐴-𝑧𝛢-𝜛]/u.test(character) ? plain : undefined;
}
