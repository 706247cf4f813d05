#include "ide/lsp/formatting.hpp"

#include "ide/format/format.hpp"

#include <algorithm>

namespace uriel::ide::lsp {

Json formatting(const Request& request) {
    using enum format::Spelling;
    const std::string_view text =
        request.buffers.at(request.parameters.at("textDocument").at("uri"))->text;
    const std::string spelling =
        request.parameters.value("options", Json::object()).value("spelling", "");
    const std::string result = format::formatted(request.document.source().path(), text,
                                                 spelling == "math"    ? Math
                                                 : spelling == "ascii" ? Ascii
                                                                       : AsWritten,
                                                 request.document.options());
    return edits_between(text, result);
}

Json edits_between(std::string_view text, const std::string& result) {
    if (result == text) {
        return Json::array();
    }
    // One edit, of whole lines, from the first that changes to the last.
    const auto differing = std::ranges::mismatch(text, result).in1;
    const std::size_t head = std::string_view(text.begin(), differing).rfind('\n') + 1;
    std::size_t tail = 0;
    for (std::size_t same = 1; head + same <= std::min(text.size(), result.size()) &&
                               text[text.size() - same] == result[result.size() - same];
         ++same) {
        tail = text[text.size() - same] == '\n' ? same : tail;
    }
    return Json::array({{{"range", range_of({head, text.size() - tail}, editing::Positions(text))},
                         {"newText", result.substr(head, result.size() - head - tail)}}});
}

} // namespace uriel::ide::lsp
