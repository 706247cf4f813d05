// One browser serves them all. `node --test-name-pattern=WORDS browser.test.ts` runs a few.
import "./browser/deriving.ts";
import "./browser/keeping.ts";
import "./browser/staleness.ts";
import "./browser/revising.ts";
import "./browser/handling.ts";
import "./browser/guidance.ts";
import "./browser/report.ts";
