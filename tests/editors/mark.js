// node mark.js EXTENSION FILE...: writes each FILE.marked, with its highlighting as helpers.sh shows
// it. It loads the grammar as VS Code does, through the extension's package.json.
const fs = require("fs");
const path = require("path");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

const [extension, ...files] = process.argv.slice(2);
const modules = process.env.NODE_PATH;
const readJson = (...parts) => JSON.parse(fs.readFileSync(path.join(...parts), "utf8"));

function marksOf(word, scopes) {
  const has = (pattern) => scopes.some((scope) => pattern.test(scope));
  if (has(/^meta\.embedded\.block\.lua$/)) {
    return word === "local" && has(/^keyword\..*\.lua$/) ? "⟦⟧" : "";
  } else if (has(/^keyword\..*\.luam$/)) {
    return "«»";
  } else if (has(/^support\.type\.luam$/)) {
    return "‹›";
  }
  return word === "short" && has(/^storage\.type\..*\.c$/) ? "⟨⟩" : "";
}

function mark(grammar, text) {
  let state = textmate.INITIAL;
  const lines = text.split("\n").map((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return line.replace(/\w+/g, (word, column) => {
      const { scopes } = tokens.find((token) => token.endIndex > column);
      const [open = "", close = ""] = marksOf(word, scopes);
      return open + word + close;
    });
  });
  return lines.join("\n") + (state.depth > 1 ? "!unclosed!\n" : "");
}

async function main() {
  const { languages, grammars } = readJson(extension, "package.json").contributes;
  const sources = {
    "source.c": readJson(modules, "tm-grammars/grammars/c.json"),
    "source.lua": readJson(modules, "tm-grammars/grammars/lua.json"),
    [grammars[0].scopeName]: readJson(extension, grammars[0].path),
  };
  readJson(extension, languages[0].configuration);
  await oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async (scope) => sources[scope],
  });
  for (const file of files) {
    const language = languages.find(({ extensions }) => extensions.some((end) => file.endsWith(end)));
    const { scopeName } = grammars.find((grammar) => grammar.language === language.id);
    const grammar = await registry.loadGrammar(scopeName);
    fs.writeFileSync(`${file}.marked`, mark(grammar, fs.readFileSync(file, "utf8")));
  }
}

main();
