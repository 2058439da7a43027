import type { Words } from "./lexicon.js";

export const GERMAN: Words = {
  common: "der|die|das|und|ist|wir|mit|für|von|eine?|gilt",
  defines: "sei(?:en)?|definier…|Definition|bezeichn…|(?:wobei|mit)(?= §)|setzen?|wähl…|betracht…|Ansatz",
  supposes: `lös(?:en?|t)|Lösungen (?:von|der)|Nullstellen|wenn|falls|angenommen|Annahme|so ?dass|erfüll…|
    Bedingung…|muss|müssen|Gleichung(?=:? §)|für welche…|bestimme…|gesucht|finde(?:n Sie)?`,
  denies: `falsch…|Fehler|fehlerhaft…|Widerspruch…|unmöglich|nicht (?:richtig|wahr|gilt)|gilt (?:… )?nicht|
    Gegenbeispiel|modulo|Irrtum|widerleg…|ob|keine Lösung`,
  rewrites: `umform…|umgeformt|umgestellt|vereinfach…|ausmultipli…|Identität|für (?:alle|jede[sn]?)|umschreib…|
    ausklammer…`,
  concludes: `also|daher|somit|folg(?:t|lich)|ergibt|erhalten|erhält|liefert|damit|einsetzen|eingesetzt|
    schließlich|demnach|dann`,
  local: "wenn|falls|für|bei|Fall",
  varies: "stattdessen|dagegen|hingegen|andererseits|umgekehrt|analog|ersetz…",
  approximates: "Näherung…|näherungsweise|vernachlässig…|ungefähr|etwa|klein…|erster Ordnung",
  optimises: "optim…|maxim…|minim…|Extrem…|Ableitung…|ableit…",
  asserts: "dann|so|also|folgt|ergibt|erhalten|daher|somit|weil|da",
  qualifies: "wobei|mit|für|falls|wenn|sofern",
  values: "ist|von|beträgt|gleich",
  items: "Beispiel|Aufgabe|Übung",
  matrices: "Matri(?:x|zen)|Operator…|Tensor…",
};
