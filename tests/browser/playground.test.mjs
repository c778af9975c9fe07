// All tests of the playground, in one process so that they share a browser.

import "./answers.mjs";
import "./panes.mjs";
import "./work.mjs";
