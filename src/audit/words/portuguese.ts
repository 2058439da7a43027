import type { Words } from "./lexicon.js";

export const PORTUGUESE: Words = {
  common: "os|é|uma?|não|do|da|com|são|temos|ao|dos|em",
  defines: "sejam?|defin…|denot…|cham…|(?:onde|com)(?= §)|tom(?:amos|ando)|consider…|escolh…",
  supposes: `resolv…|soluç(?:ão|ões) d[eao]|raízes d[eao]|(?<!-)se(?= §)|quando|supon…|ta(?:l|is) que|satisf…|
    condiç(?:ão|ões)|deve…|equação(?=:? §)|encontr(?:e|ar)|determin(?:e|ar)|para qua(?:l|is)`,
  denies: `fals[oa]s?|erros? (?:comum|frequente|típico)|errad…|incorret…|absurd…|contradi…|impossível|
    não é (?:verdade…|corret…)|não vale|contraexemplo|módulo|binári…|flutuante|sem solução`,
  rewrites: `expand…|simplific…|fator(?:ando|ar|ação)|identidade|reescrev…|para (?:tod[oa]s?|qualquer)|agrup…|
    isol(?:ando|ar)`,
  concludes: `portanto|então|logo|assim|obt(?:emos|ém)|temos|resulta|substitu…|finalmente|segue|donde|chega…|
    ou seja`,
  local: "se|quando|para|caso",
  varies: "em vez|ao invés|enquanto|analog…|por outro lado|ao contrário",
  approximates: "aproxim…|desprez…|pequen…|primeira ordem|arredond…|trunca…",
  optimises: "ótim…|otim…|m[áa]xim…|m[íi]nim…|deriv…|crític…",
  asserts: "então|temos|obtemos|logo|portanto|assim|pois|porque",
  qualifies: "onde|com|para|se|quando|sendo",
  values: "é|vale|de|igual a",
  items: "Exemplo|Exercício|Problema|Questão",
  matrices: "matriz(?:es)?|operador(?:es)?|tensor(?:es)?",
};
