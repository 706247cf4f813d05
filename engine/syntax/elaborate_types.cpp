// Named types, and those of collections, maps and tuples.
#include "engine/syntax/elaborator.hpp"
#include "logic/terms/build.hpp"
#include "logic/text/printer.hpp"

#include <array>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::engine::syntax {
namespace {

using logic::Domain;

/// Unlike the built-in names, these give way to a declared type and to a tactic's parameter.
constexpr auto type_synonyms = std::to_array<std::pair<std::string_view, std::string_view>>(
    {{"int", "Z"}, {"nat", "N"}, {"real", "R"}, {"bool", "Bool"}});

std::optional<Domain> predefined(const std::string& name) {
    for (const auto& [written_as, meant] : type_synonyms) {
        if (name == written_as) {
            return built_in_type(meant);
        }
    }
    const std::optional<Domain> fixed = built_in_type(name);
    return fixed ? fixed : Domain::built_in(name);
}

void require_arguments(const Node& node, std::size_t wanted) {
    if (node.children.size() != wanted) {
        throw Error(node.place, fmt::format("`{}` takes {} type argument{}, not {}", node.text,
                                            wanted, wanted == 1 ? "" : "s", node.children.size()));
    }
}

Domain instance(const Node& node, const TypeDefinition& definition,
                const std::vector<Domain>& arguments) {
    std::vector<std::string> spelt;
    for (std::size_t i = 0; i < arguments.size(); ++i) {
        const logic::Type type = arguments[i].type();
        if (definition.is_being_declared && type != definition.parameters[i]) {
            throw Error(node[i].place,
                        fmt::format("within its own fields, `{}` takes its own type parameters",
                                    node.text));
        }
        if (definition.needs_whole_types &&
            !arguments[i].contains(logic::variable("", type)).is(logic::Op::True)) {
            throw Error(node[i].place, fmt::format("`{}` is or holds a generic subset type, so its "
                                                   "type arguments may have no constraint",
                                                   node.text));
        }
        spelt.push_back(logic::to_string(arguments[i]));
    }
    if (arguments.empty() || definition.is_being_declared) {
        return definition.domain;
    }
    const Domain made = definition.domain.substituted(definition.parameters, arguments);
    return made.name().empty()
               ? made
               : made.named(fmt::format("{}[{}]", node.text, fmt::join(spelt, ", ")));
}

} // namespace

Domain Elaborator::named_domain(const Node& node, const Bindings& bindings) {
    const Symbol* symbol = names_.find(Space::Type, node.text);
    if (symbol == nullptr) {
        if (const std::optional<Domain> found = predefined(node.text)) {
            require_arguments(node, 0);
            return *found;
        }
        if (node.text == "seq" || node.text == "set" || node.text == "bag" || node.text == "map") {
            throw Error(node.place, fmt::format("unknown type `{0}`; write `{0} {1}`", node.text,
                                                node.text == "map" ? "K to V" : "of T"));
        }
        std::vector<std::string> known = names_.all(Space::Type);
        known.insert(known.end(), {"Z", "N", "R", "Bool", "Char", "String"});
        throw Error(node.place, unknown("type", node.text, known));
    }
    if (symbol->as<Undetermined>() != nullptr) {
        throw Undetermined();
    }
    Place head = node.place;
    head.end = head.begin + static_cast<std::uint32_t>(node.text.size());
    refer(node.text, *symbol, head);
    const auto* definition = symbol->as<TypeDefinition>();
    require_arguments(node, definition != nullptr ? definition->parameters.size() : 0);
    if (definition == nullptr) {
        return Domain(*symbol->as<logic::Type>());
    }
    std::vector<Domain> arguments;
    for (const Node& child : node.children) {
        arguments.push_back(domain(text(child, bindings)));
    }
    return instance(node, *definition, arguments);
}

Domain Elaborator::data_domain(const Node& node, const Bindings& bindings) {
    std::vector<Domain> parts;
    for (const Node& child : node.children) {
        parts.push_back(domain(text(child, bindings)));
    }
    if (node.text == "tuple") {
        return Domain::tuple(std::move(parts));
    }
    if (node.text == "map") {
        return Domain::map(parts[0], parts[1]);
    }
    if (node.text == "seq") {
        return Domain::sequence(parts[0]);
    }
    return node.text == "set" ? Domain::finite_set(parts[0]) : Domain::bag(parts[0]);
}

} // namespace uriel::engine::syntax
