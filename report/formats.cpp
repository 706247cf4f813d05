#include "report/formats.hpp"

#include "report/ci/junit.hpp"
#include "report/ci/sarif.hpp"
#include "report/dot/dot.hpp"
#include "report/html/html.hpp"
#include "report/json/json.hpp"
#include "report/latex/latex.hpp"
#include "report/text/terminal.hpp"

namespace uriel::report {

const std::vector<Format>& formats() {
    static const std::vector<Format> all = {
        {"text", [](std::ostream& out, const Report& report) { write_text(out, report); }},
        {"json", write_json},
        {"sarif", write_sarif},
        {"junit", write_junit},
        {"dot", write_dot},
        {"html", write_html},
        {"latex", write_latex},
    };
    return all;
}

} // namespace uriel::report
