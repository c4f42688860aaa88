// The doubts about how the lists were read. Each is a question with a choice, and all must be answered.

import { $, element, phrase } from "./dom.js";
import { plain } from "./verdict.js";

const maxShown = 12;

// These say what an answer does, where the name of a column's meaning would not.
const answers = {
  ignore: phrase("Not used"), size: phrase("These are the sizes to cut"), kind: phrase("Leave those rows out"), delete: phrase("Leave those rows out"), keep: phrase("Cut them"),
  enabled: phrase("Yes: cut it"), skip: phrase("Yes: leave it out"), rotate: phrase("It may turn"), fixed: phrase("Yes: it may not turn"), grain: phrase("It has a grain"), in: phrase("inches"),
};

// showQuestions returns the words of the questions. answered is told of each answer, once its file has it.
export function showQuestions(sources, meanings, answered) {
  const open = sources.flatMap((source) => source.tables.flatMap((table) => (table.questions ?? []).map((question) => ({ source, table, ...question }))))
    .filter(({ source, table }) => !table.unused && !source.isBlank); // what is typed under the page's own headings means what they say
  $("#questions").replaceChildren(...open.slice(0, maxShown).map(({ source, table, words, choices }) => {
    const buttons = choices.map((choice) => element("button", {
      type: "button",
      onclick() {
        // Files with the same headings, as from one program, get the same answer about their columns.
        const isLike = (other) => other.table === table || (choice.fields && String(other.table.header) === String(table.header));
        open.filter(isLike).forEach((other) => other.source.answer(other.table.sheet, choice));
        answered();
      },
    }, (choice.means === "ignore" && choices.at(-1).means === "kind" ? answers.keep : answers[choice.means]) ?? meanings.find(({ value }) => value === choice.means)?.label ?? choice.means));
    const where = [sources.length > 1 && source.name, table.sheet].filter(Boolean).join(", ");
    return element("p", { className: "row" }, element("span", { className: "gap" }, where ? `${where}: ${plain(words)}.` : `${plain(words)}.`), ...buttons);
  }));
  $("#questions").hidden = !open.length;
  return open.map(({ words }) => words);
}
