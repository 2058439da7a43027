// The small words of a display in other languages, as the English ones that the parser knows.

const WORDS: Readonly<Record<string, string>> = {
  if: "si|se|falls|wenn|quand|lorsque|cuando|quando|jeśli|если|когда|如果|若|当",
  for: "pour|para|für|voor|dla|при|для|对于",
  "for all": "pour tout|pour tous|para todo|para todos|para cada|für alle|per ogni|для всех|для любого",
  where: "où|donde|onde|wobei|dove|где|其中",
  with: "avec|con|com|mit",
  and: "et|y|und|и|且|和",
  or: "ou|oder|oppure|или|或",
  otherwise: "sinon|sonst|en otro caso|si no|caso contrário|altrimenti|иначе|其他|其它|否则",
  so: "donc|alors|d'où|entonces|luego|então|logo|portanto|daher|quindi|тогда|то есть|所以|因此|则|即",
};

const ENGLISH: ReadonlyMap<string, string> = new Map(
  Object.entries(WORDS).flatMap(([english, others]) => others.split("|").map((word) => [word, english] as const)),
);

/** A short word may be a name too, as `se` is for a standard error, so it must be set off by a space. */
export function inEnglish(words: string, isSetOff: boolean): string {
  const plain = words.toLowerCase().replace(/^[,;，] ?|[.,:，]$/g, "");
  if (/^[a-z]{1,3}$/.test(plain) && (!isSetOff || words !== words.toLowerCase())) return words;
  return ENGLISH.get(plain) ?? words;
}
