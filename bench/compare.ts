import { tuneEngine } from "../src/cli/engine.js";
import { runOnWorkers } from "../src/cli/pool.js";
import { attempt } from "../src/expr/limits.js";
import type { Case } from "./cases.js";
import { type Peer, Session } from "./peers/session.js";
import { median, table } from "./table.js";

interface Answer {
  readonly verdict: "proved" | "tested" | "refuted" | "open";
  readonly ms: number;
}

interface Results {
  readonly tool: string;
  readonly answers: readonly Answer[];
}

export interface CompareOptions {
  readonly seconds: number;
  readonly verbose: boolean;
}

async function runStepcheck(cases: readonly Case[], seconds: number): Promise<Results> {
  tuneEngine();
  const answers: Answer[] = [];
  const pool = { script: new URL("worker.mjs", import.meta.url), threads: 1, seconds: 60, heapMegabytes: 512 };
  await runOnWorkers(
    cases.map(({ task }) => task),
    pool,
    (_, answer) => {
      const { verdict, ms } = (
        "value" in answer ? answer.value : { verdict: "open", ms: 1000 * pool.seconds }
      ) as Answer;
      const inTime = ms <= 1000 * seconds * (verdict === "proved" ? 1 : 2);
      const decided = verdict === "proved" || verdict === "tested" || verdict === "refuted";
      answers.push({ verdict: decided && inTime ? verdict : "open", ms });
    },
  );
  return { tool: "stepcheck", answers };
}

/** A peer first tries to prove each equation, and failing that evaluates it at the given points. */
async function answerOf(session: Session, { questions }: Case, seconds: number): Promise<Answer> {
  const words: string[] = [];
  let ms = 0;
  for (const question of questions) {
    let word = "open";
    for (const stage of ["prove", "test"] as const) {
      if (word !== "open") break;
      const reply = await session.ask(session.peer[stage](question, seconds), seconds);
      [word, ms] = [reply.word, ms + reply.ms];
    }
    words.push(word);
    if (word === "open" || word === "refuted") break;
  }
  return { verdict: (["refuted", "open", "tested"] as const).find((word) => words.includes(word)) ?? "proved", ms };
}

async function runPeer(peer: Peer, cases: readonly Case[], seconds: number): Promise<Results[]> {
  const session = new Session(peer);
  const version = await session.start();
  if (!version) {
    console.error(`${peer.name} did not start (${peer.command[0]}), so it is left out.`);
    return [];
  }
  const answers: Answer[] = [];
  for (const step of cases) answers.push(await answerOf(session, step, seconds));
  session.stop();
  return [{ tool: `${peer.name} ${version}`, answers }];
}

export const isTranslatable = (step: Case, peers: readonly Peer[]): boolean =>
  attempt(() => peers.map((peer) => step.questions.map((question) => peer.prove(question, 1)))) !== undefined;

const totalMs = (answers: readonly Answer[]): number => answers.reduce((sum, { ms }) => sum + ms, 0);

function overview({ tool, answers }: Results, cases: readonly Case[]): (string | number)[] {
  const isRight = ({ verdict }: Answer, i: number): boolean => (verdict === "refuted") !== cases[i]!.holds;
  const right = (verdict: Answer["verdict"]): number =>
    answers.filter((a, i) => a.verdict === verdict && isRight(a, i)).length;
  const wrong = answers.filter((answer, i) => answer.verdict !== "open" && !isRight(answer, i)).length;
  const open = answers.filter(({ verdict }) => verdict === "open").length;
  return [
    tool,
    right("proved"),
    right("tested"),
    right("refuted"),
    wrong,
    open,
    `${(totalMs(answers) / 1000).toFixed(1)} s`,
  ];
}

function duel(ours: Results, theirs: Results): (string | number)[] {
  const both = ours.answers.flatMap(({ verdict }, i) =>
    verdict === "proved" && theirs.answers[i]!.verdict === "proved" ? [i] : [],
  );
  const [own, other] = [ours, theirs].map(({ answers }) => both.map((i) => answers[i]!)) as [Answer[], Answer[]];
  const typical = median(own.map(({ ms }, i) => other[i]!.ms / ms));
  const times = [own, other].map((answers) => `${totalMs(answers).toFixed(0)} ms`);
  return [theirs.tool, both.length, ...times, (totalMs(other) / totalMs(own)).toFixed(1), typical.toFixed(1)];
}

export async function compare(
  cases: readonly Case[],
  peers: readonly Peer[],
  { seconds, verbose }: CompareOptions,
): Promise<string> {
  const ours = await runStepcheck(cases, seconds);
  const others: Results[] = [];
  for (const peer of peers) others.push(...(await runPeer(peer, cases, seconds)));
  const all = [ours, ...others];
  const cell = ({ verdict, ms }: Answer): string => `${verdict}, ${ms.toFixed(0)} ms`;
  const detail = cases.map(({ name, holds }, i) => [
    name,
    holds ? "holds" : "fails",
    ...all.map(({ answers }) => cell(answers[i]!)),
  ]);
  return [
    table(
      ["tool", "proved", "tested", "refuted", "wrong", "undecided", "time"],
      all.map((results) => overview(results, cases)),
    ),
    table(
      ["peer", "steps that both prove", "stepcheck", "the peer", "ratio of totals", "median ratio"],
      others.map((theirs) => duel(ours, theirs)),
    ),
    ...(verbose ? [table(["step", "answer", ...all.map(({ tool }) => tool)], detail)] : []),
  ].join("\n\n");
}
