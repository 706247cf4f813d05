#include "obligations/verdicts/found_lemmas.hpp"

#include "logic/data/generics.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"
#include "logic/text/printer.hpp"
#include "obligations/canonical/vocabulary.hpp"
#include "obligations/kernel/ground_branch.hpp"

#include <algorithm>
#include <ranges>

namespace uriel::obligations {
namespace {

constexpr char name_mark = '\x01';

std::string marked(const std::string& name) {
    return name_mark + name + name_mark;
}

} // namespace

std::string note_of_lemma(Term lemma, const Problem& problem) {
    Vocabulary vocabulary;
    vocabulary.add(lemma);
    logic::TypeSubstitution types;
    for (const Type type : vocabulary.types) {
        types.emplace(type, Type::declared(marked(type.name())));
    }
    const Term shown = logic::rewrite(lemma, [&](Term part) {
        if (part.is(Op::Apply) || kernel::is_size(part)) {
            return logic::symbol(part.is(Op::Apply) ? marked(part.function().name) : "size",
                                 part.children(), part.type());
        }
        return std::ranges::contains(problem.names, part)
                   ? logic::constant(marked(part.name()), part.type())
                   : part;
    });
    return std::string(found_lemma) + logic::to_string(logic::substitute_types(shown, types));
}

std::vector<std::string> in_own_names(std::vector<std::string> notes, const Problem& problem,
                                      const Origins& origins) {
    std::unordered_map<std::string, std::string> own;
    for (std::string& note : notes) {
        if (!note.starts_with(found_lemma)) {
            continue;
        }
        if (own.empty()) {
            for (const auto& [canonical, original] :
                 std::views::zip(problem.functions, origins.functions)) {
                own.emplace(canonical->name, original->name);
            }
            for (const auto& [canonical, original] :
                 std::views::zip(problem.names, origins.names)) {
                own.emplace(canonical.name(), original.name());
            }
            for (const auto& [original, canonical] : origins.types) {
                own.emplace(canonical.name(), original.name());
            }
        }
        std::string text;
        for (const auto& [position, letters] :
             note | std::views::split(name_mark) | std::views::enumerate) {
            const std::string part(letters.begin(), letters.end());
            text += position % 2 == 1 && own.contains(part) ? own.at(part) : part;
        }
        note = std::move(text);
    }
    return notes;
}

} // namespace uriel::obligations
