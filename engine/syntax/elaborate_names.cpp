#include "engine/program/names.hpp"
#include "engine/syntax/elaborator.hpp"
#include "logic/data/datatype.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"
#include "logic/text/printer.hpp"
#include "obligations/model/obligation.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace uriel::engine::syntax {
namespace {

using logic::Op;
using logic::Term;
using logic::Terms;
using logic::Type;

std::string description(const std::string& name, const Symbol& symbol) {
    if (const auto* declared = symbol.as<logic::Declaration>()) {
        return fmt::format("{} {} : {}", declared->name.is(Op::Constant) ? "const" : "var", name,
                           logic::to_string(declared->domain));
    }
    if (const auto* abbreviation = symbol.as<Abbreviation>()) {
        Declarations parameters;
        for (const Term parameter : abbreviation->parameters) {
            parameters.push_back({parameter, logic::Domain(parameter.type())});
        }
        return fmt::format("let {}{} = {}", name,
                           parameters.empty() ? "" : "(" + logic::to_string(parameters) + ")",
                           logic::to_string(abbreviation->term));
    }
    if (const auto* fact = symbol.as<obligations::FactPtr>()) {
        return fmt::format("{} {}: {}", to_string((*fact)->kind), name,
                           logic::to_string((*fact)->statement));
    }
    if (const auto* function = symbol.as<const logic::Function*>()) {
        return fmt::format("function {}({}) : {}", name, logic::to_string((*function)->parameters),
                           logic::to_string((*function)->result));
    }
    if (const auto* definition = symbol.as<TypeDefinition>();
        definition && !definition->text.empty()) {
        return definition->text;
    }
    if (const auto* constructor = symbol.as<Constructor>()) {
        return fmt::format("constructor {} of {}", name, constructor->of->name);
    }
    return (symbol.as<Type>() != nullptr ? "type " : "") + name;
}

/// The scope holds all that the imports declare, each under the spelling that it got when its file
/// was first read. Here that word may mean something else, and then it is the names that say what.
const Meaning* meaning_as_written(const std::string& spelling, const Scope& scope,
                                  const Names& names) {
    const Meaning* meaning = scope.find(spelling);
    const bool may_be_imported =
        meaning != nullptr &&
        (meaning->role == Role::Constant || !meaning->hidden_by.empty() || spelling.contains('.'));
    const Symbol* symbol = may_be_imported ? names.find(Space::Value, spelling) : nullptr;
    const auto* declared = symbol != nullptr ? symbol->as<logic::Declaration>() : nullptr;
    return symbol == nullptr || (declared != nullptr && declared->name.name() == spelling)
               ? meaning
               : nullptr;
}

} // namespace

void Elaborator::refer(const std::string& spelling, const Symbol& symbol, Place use) {
    if (references_ != nullptr) {
        references_->push_back({use, symbol.place, description(spelling, symbol)});
    }
}

std::optional<Term> Elaborator::lookup(const std::string& spelling, Place place) {
    for (auto exposed = exposed_.rbegin(); exposed != exposed_.rend(); ++exposed) {
        if (exposed->name() == spelling) {
            return *exposed;
        }
    }
    const Meaning* local = meaning_as_written(spelling, scope_, names_);
    if (local != nullptr && local->role != Role::Procedure && references_ == nullptr) {
        return local->declaration.name;
    }
    const Symbol* symbol = names_.find(Space::Value, spelling);
    const auto* declared_as = symbol != nullptr ? symbol->as<logic::Declaration>() : nullptr;
    if (local != nullptr && local->role != Role::Procedure) {
        if (declared_as != nullptr && *declared_as == local->declaration) {
            refer(spelling, *symbol, place);
        }
        return local->declaration.name;
    }
    if (symbol == nullptr || symbol->as<Command>() != nullptr) {
        return std::nullopt;
    }
    if (symbol->as<Undetermined>() != nullptr) {
        throw Undetermined();
    }
    if (declared_as == nullptr && !symbol->as<Abbreviation>()->parameters.empty()) {
        throw Error(place, fmt::format("`{0}` has parameters: write `{0}(...)`", spelling));
    }
    refer(spelling, *symbol, place);
    const Term found =
        declared_as != nullptr ? declared_as->name : symbol->as<Abbreviation>()->term;
    if (found.contains(Op::Initial) && !initial_written_) {
        initial_written_ = place;
    }
    return found;
}

Abbreviation Elaborator::abbreviation(const Node& heading, const Node& value) {
    Abbreviation made;
    Bindings bindings;
    for (const Node& group : heading.children.empty() ? heading.children : heading[0].children) {
        if (!group.text.empty()) {
            throw Error(group.place,
                        fmt::format("`{}` is only for a procedure's parameters", group.text));
        }
        const Type type = domain(text(group[1], bindings)).type();
        for (const Node& each : group[0].children) {
            if (bindings.find(each.text) != nullptr) {
                throw Error(each.place, fmt::format("`{}` is declared twice", each.text));
            }
            made.parameters.push_back(logic::fresh_variable(each.text, type));
            bindings = bindings.with(each.text, {BoundName{made.parameters.back()}});
        }
    }
    made.term = term(text(value, bindings), std::nullopt, true);
    return made;
}

/// Of a `let` with parameters, which hides a function of its name.
std::optional<Term> Elaborator::expansion(const std::string& called, const Node& node,
                                          const Bindings& bindings) {
    const Symbol* symbol = names_.find(Space::Value, called);
    const auto* let = symbol != nullptr ? symbol->as<Abbreviation>() : nullptr;
    if (let == nullptr || let->parameters.empty()) {
        return std::nullopt;
    }
    if (node.children.size() != let->parameters.size()) {
        throw Error(node.place,
                    fmt::format("`{}` takes {} argument{}, not {}", called, let->parameters.size(),
                                let->parameters.size() == 1 ? "" : "s", node.children.size()));
    }
    Place head = node.place;
    head.end = head.begin + static_cast<std::uint32_t>(node.text.size());
    refer(called, *symbol, head);
    Terms given;
    for (const Node& argument : node.children) {
        given.push_back(term(text(argument, bindings), let->parameters[given.size()].type(), true));
    }
    const Term result = logic::substitute(let->term, let->parameters, given);
    if (result.contains(Op::Initial) && !initial_written_) {
        initial_written_ = head;
    }
    return result;
}

Term Elaborator::name(const Node& node, const Bindings& bindings) {
    if (node.text == "true" || node.text == "false") {
        return logic::boolean(node.text == "true");
    }
    if (node.text == "?") {
        return *hole(text(node), Type::integer(), true);
    }
    if (std::optional<Values> initials = initial_values(node, bindings)) {
        return single({std::move(*initials)});
    }
    if (const std::optional<Term> found = lookup(node.text, node.place)) {
        return *found;
    }
    if (const std::optional<Term> found = initial_name(node)) {
        return *found;
    }
    if (names_.find(Space::Function, node.text) != nullptr) {
        return application(node, bindings);
    }
    unknown_name(node.text, node.place, bindings);
}

/// `E0`, where a tactic has bound `E`.
std::optional<Values> Elaborator::initial_values(const Node& node, const Bindings& bindings) {
    const Value* bound =
        node.text.ends_with('0')
            ? bindings.find(std::string_view(node.text).substr(0, node.text.size() - 1))
            : nullptr;
    if (bound == nullptr || bound->as<BoundName>() != nullptr) {
        return std::nullopt;
    }
    Values all;
    for (const Term each : several(*bound)) {
        all.push_back({initially(each, node.place)});
    }
    return all;
}

std::optional<Term> Elaborator::initial_name(const Node& node) {
    if (!node.text.ends_with('0')) {
        return std::nullopt;
    }
    const std::string stem = node.text.substr(0, node.text.size() - 1);

    const std::optional<Term> current = lookup(stem, node.place);
    if (!current) {
        return std::nullopt;
    }
    const Term initial = initially(*current, node.place);
    if (initial == *current) {
        throw Error(node.place, fmt::format("unknown name `{}`: `{}` is no variable, so it has no "
                                            "initial value",
                                            node.text, stem));
    }
    return initial;
}

Term Elaborator::initially(Term term, Place place) {
    Terms variables = logic::free_names(term);
    std::erase_if(variables, [&](Term each) {
        const Meaning* meaning = scope_.find(each);
        const bool framed = frame_ == nullptr || term.is_name() ||
                            std::ranges::find(*frame_, each) != frame_->end();
        // Before a development's steps are taken, its locals are among the names but in no scope.
        const bool changes = meaning != nullptr
                                 ? meaning->role == Role::Variable
                                 : std::ranges::find(exposed_, each) == exposed_.end();
        return !each.is(Op::Variable) || each.index() != 0 || !changes || !framed;
    });
    if (!initial_written_) {
        initial_written_ = place;
    }
    return at_start(term, variables);
}

void Elaborator::unknown_name(const std::string& spelling, Place place,
                              const Bindings& bindings) const {
    std::vector<std::string> known = bindings.names();
    for (const Term each : exposed_) {
        known.push_back(each.name());
    }
    for (const Meaning* meaning : scope_.visible()) {
        known.push_back(meaning->name);
    }
    for (const Space space : {Space::Value, Space::Function}) {
        std::ranges::move(names_.all(space), std::back_inserter(known));
    }
    if (std::ranges::find(known, spelling) != known.end()) {
        throw Error(place, fmt::format("`{}` is a program, not a term", spelling));
    }
    if (built_in_type(spelling) || names_.find(Space::Type, spelling) != nullptr) {
        throw UnknownName(place, fmt::format("unknown name `{0}`: it is a type, as in "
                                             "`(forall x : {0} : range : P)`",
                                             spelling));
    }
    known.insert(known.end(), {"true", "false"});
    throw UnknownName(place, unknown("name", spelling, known));
}

} // namespace uriel::engine::syntax
