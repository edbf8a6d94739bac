// Reads {name: formula} as JSON, and writes {name: {renderer: message}} for those that do not render.
const katex = require("katex");

// Without "noundefined" and "autoload", an unknown command is an error rather than red text.
const settings = {
  loader: { load: ["input/tex-base", "[tex]/ams"] },
  tex: { packages: ["base", "ams"], formatError: (_, error) => { throw error; } },
};

require("mathjax").init(settings).then((mathjax) => {
  const renderers = {
    KaTeX: (formula) => katex.renderToString(formula),
    // Every error of MathJax's arises in reading; drawing a large formula would take it many seconds.
    MathJax: (formula) => mathjax.tex2mml(formula, { display: false }),
  };
  const failures = {};
  for (const [name, formula] of Object.entries(JSON.parse(require("fs").readFileSync(0, "utf8")))) {
    for (const [renderer, render] of Object.entries(renderers)) {
      try {
        render(formula);
      } catch (error) {
        failures[name] = { ...failures[name], [renderer]: error.message.slice(0, 200) };
      }
    }
  }
  console.log(JSON.stringify(failures));
});
