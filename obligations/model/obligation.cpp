#include "obligations/model/obligation.hpp"

#include "logic/text/printer.hpp"

#include <array>

namespace uriel::obligations {

std::string Obligation::text() const {
    return notation ? notation() : logic::to_string_with_distinct_names(formula);
}

std::string_view to_string(FactKind kind) {
    static constexpr std::array names{"lemma", "axiom",     "definition",
                                      "rule",  "procedure", "module"};
    return names.at(static_cast<std::size_t>(kind));
}

std::string_view to_string(Outcome outcome) {
    static constexpr std::array names{"unproved", "refuted", "proved"};
    return names.at(static_cast<std::size_t>(outcome));
}

} // namespace uriel::obligations
