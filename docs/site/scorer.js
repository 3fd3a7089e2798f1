// Sphinx's own weights for search. It drops the dashes of a query, so an option is lifted by hand.
var Scorer = {
  objNameMatch: 11,
  objPartialMatch: 6,
  objPrio: { 0: 15, 1: 5, 2: -5 },
  objPrioDefault: 0,
  title: 15,
  partialTitle: 7,
  term: 5,
  partialTerm: 2,
  score([, title, , , score]) {
    const query = new URLSearchParams(location.search).get("q")?.trim();
    return query?.startsWith("-") && title.endsWith(`.${query}`) ? score + 100 : score;
  },
};
