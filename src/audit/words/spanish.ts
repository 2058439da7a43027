import type { Words } from "./lexicon.js";

export const SPANISH: Words = {
  common: "el|los|las|es|una|y|del|con|son|queda|según",
  defines: "sean?|defin…|denot…|llam…|(?:donde|con)(?= §)|tom(?:amos|ando)|consider…|eleg…",
  supposes: `resuelv…|resolv…|soluci(?:ón|ones) de|raíces de|si|cuando|supon…|tal(?:es)? que|cumpl…|satisf…|
    condici(?:ón|ones)|debe…|ecuación(?=:? §)|halla…|encuentr…|encontrar|determin(?:a|e|ar)|para qué`,
  denies: `fals[oa]s?|error(?:es)? (?:muy )?(?:común|frecuente|típico)|errón…|incorrect…|absurd…|contradic…|
    imposible|no es (?:cierto|verdad|correcto)|no se cumple|contraejemplo|módulo|sin solución`,
  rewrites: `desarroll…|simplific…|factoriz…|identidad|reescrib…|para (?:tod[oa]s?|cualquier)|agrup…|despej…`,
  concludes: `por (?:lo )?tanto|entonces|luego|así|obt(?:enemos|iene)|queda|resulta|tenemos|sustitu…|finalmente|
    se sigue|de donde`,
  local: "si|cuando|para|caso",
  varies: "en (?:cambio|lugar|vez)|mientras que|análog…|por otro lado|al contrario",
  approximates: "aproxim…|despreci…|pequeñ…|primer orden",
  optimises: "óptim…|optim…|m[áa]xim…|m[íi]nim…|deriv…|crític…",
  asserts: "entonces|tenemos|obtenemos|queda|luego|por (?:lo )?tanto|porque|ya que",
  qualifies: "donde|con|para|si|cuando|siendo",
  values: "es|vale|de|igual a",
  items: "Ejemplo|Ejercicio|Problema",
  matrices: "matri(?:z|ces)|operador(?:es)?|tensor(?:es)?",
};
