#include "ide/lsp/actions.hpp"

#include "ide/fill/fill.hpp"
#include "ide/lsp/formatting.hpp"

#include <algorithm>

namespace uriel::ide::lsp {

Json code_actions(const Request& request) {
    const editing::Document& document = request.document;
    const std::string uri = request.parameters.at("textDocument").at("uri");
    const Json only = request.parameters.value("context", Json::object())
                          .value("only", Json::array({"quickfix"}));
    const auto* item = document.item_at(
        offset_of(request.parameters.at("range").at("start"), document.positions()));
    Json actions = Json::array();
    for (const driver::Job& job :
         std::ranges::contains(only, "quickfix") ? document.jobs() : std::vector<driver::Job>()) {
        if (item == nullptr || document.item_of(job) != item) {
            continue;
        }
        const std::string_view text = request.buffers.at(uri)->text;
        const fill::Filled result =
            fill::filled(document, text, job.task.derive(request.prover).holes);
        if (result.written > 0) {
            actions.push_back(
                {{"title", (result.written == 1 ? "Fill the hole in " : "Fill the holes in ") +
                               job.task.name},
                 {"kind", "quickfix"},
                 {"edit", {{"changes", {{uri, edits_between(text, result.text)}}}}}});
        }
    }
    return actions;
}

} // namespace uriel::ide::lsp
