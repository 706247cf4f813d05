// The item `type`, and the type parameters of any item.
#include "engine/theory/facts.hpp"
#include "frontend/angel/file_reader.hpp"
#include "logic/data/datatype.hpp"
#include "logic/data/generics.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/substitute.hpp"

#include <algorithm>
#include <array>
#include <cctype>

#include <fmt/format.h>

namespace uriel::frontend::angel {
namespace {

using engine::syntax::Error;
using engine::syntax::Space;
using engine::syntax::Symbol;
using engine::syntax::TypeDefinition;
using logic::DataDeclaration;
using logic::Domain;
using logic::Type;

void require_not_built_in(const Node& name) {
    if (engine::syntax::built_in_type(name.text)) {
        throw Error(name.place, fmt::format("`{}` is a built-in type", name.text));
    }
}

/// Whether a value can be made without one of the datatype being declared. That subset types have
/// members is owed apart. An array may have a length, so it is not taken to be empty.
bool has_value(const Domain& domain, std::vector<Type> within = {}) {
    const Type type = domain.type();
    if (!logic::occurs_in(logic::Datatype::self(), type)) {
        return true;
    }
    if (type == logic::Datatype::self() || domain.predicate() ||
        std::ranges::count(within, type) > 0) {
        return false;
    }
    within.push_back(type);
    const auto all_have_values = [&](const std::vector<Domain>& parts) {
        return std::ranges::all_of(parts,
                                   [&](const Domain& part) { return has_value(part, within); });
    };
    if (!type.is(logic::TypeKind::Data)) {
        return (!type.is(logic::TypeKind::Pair) && !domain.length()) ||
               all_have_values(domain.parts());
    }
    for (std::size_t i = 0; i < type.datatype().constructors.size(); ++i) {
        if (all_have_values(domain.fields(i))) {
            return true;
        }
    }
    return false;
}

/// At `record`, or at a constructor. One name alone is a constructor only if it could be no type.
bool at_datatype(const Parser& parser, const engine::syntax::Names& names) {
    const bool has_fields = parser.at("(", 1) && parser.at_name(2) &&
                            (parser.at(":", 3) || (parser.at(",", 3) && !parser.at("map")));
    if (parser.at("|") || (parser.at_name() && (parser.at("|", 1) || has_fields))) {
        return true;
    }
    if (parser.at("record") && parser.at_name(1) && (parser.at(":", 2) || parser.at(",", 2))) {
        return parser.peek(1).place.column > 1;
    }
    constexpr auto type_words = std::to_array<std::string_view>(
        {"int", "nat", "real", "bool", "seq", "set", "bag", "map", "array"});
    const std::string& word = parser.peek().text;
    return parser.at_name() && std::islower(static_cast<unsigned char>(word[0])) != 0 &&
           !parser.at("[", 1) && names.find(Space::Type, word) == nullptr &&
           std::ranges::count(type_words, word) == 0;
}

/// Each as an `Apply` of its name, over the groups of its fields.
std::vector<Node> read_constructors(Parser& parser, const Node& type) {
    std::vector<Node> all;
    if (parser.at("record") && parser.at_name(1)) {
        parser.take();
        all.push_back({Kind::Apply, type.text, parser.declarations().children, type.place});
        parser.accept(";");
        parser.expect("end");
        return all;
    }
    parser.accept("|");
    do {
        all.push_back(parser.name("a constructor"));
        all.back().kind = Kind::Apply;
        if (parser.accept("(")) {
            all.back().children = parser.declarations().children;
            parser.expect(")");
        }
    } while (parser.accept("|"));
    return all;
}

} // namespace

Node read_type_parameters(Parser& parser) {
    if (!parser.accept("[")) {
        return {};
    }
    Node names = parser.names();
    parser.expect("]");
    return names;
}

std::vector<Type> declare_type_parameters(const Node& written, Environment& environment) {
    std::vector<Type> all;
    engine::syntax::Names seen;
    for (const Node& name : written.children) {
        require_not_built_in(name);
        seen.declare(Space::Type, name.text, {{}, name.place});
        // Types that are spelt alike are one, and the file may have axioms about its own.
        std::string spelling = name.text;
        while (environment.names.find(Space::Type, spelling) != nullptr ||
               environment.names.find(Space::Item, mark_of_type(spelling)) != nullptr ||
               std::ranges::count(all, Type::declared(spelling)) > 0) {
            spelling += '\'';
        }
        all.push_back(Type::declared(spelling));
        environment.names.hide(Space::Type, name.text, {all.back(), name.place});
    }
    return all;
}

void FileReader::read_type() {
    parser_.take();
    if (parser_.at("=", 1) || parser_.at("[", 1)) {
        const Node name = item_name();
        require_not_built_in(name);
        try {
            define_type(name);
        } catch (...) {
            environment_.names.hide(Space::Type, name.text, {{}, name.place});
            throw;
        }
        return;
    }
    for (const Node& name : parser_.names().children) {
        require_not_built_in(name);
        declare(Space::Type, name, {Type::declared(exports_.prefix + name.text)});
    }
}

void FileReader::define_type(const Node& name) {
    Environment inner = environment_;
    TypeDefinition definition{declare_type_parameters(read_type_parameters(parser_), inner)};
    parser_.expect("=");
    const std::size_t start = parser_.position();
    if (parser_.at("{")) {
        define_subset(name, inner, definition);
    } else if (at_datatype(parser_, inner.names)) {
        define_datatype(name, inner, definition);
    } else {
        definition.domain = inner.elaborator().domain(parser_.type());
        if (definition.parameters.empty()) {
            definition.domain = definition.domain.named(name.text);
        }
    }
    require_item_end(*this);
    for (const Token& token : parser_.taken_since(start)) {
        const Symbol* symbol = inner.names.find(Space::Type, token.text);
        const auto* used = symbol != nullptr ? symbol->as<TypeDefinition>() : nullptr;
        definition.needs_whole_types |= used != nullptr && used->needs_whole_types;
    }
    const Place whole = parser_.since(item_.place);
    definition.text = source_->text().substr(whole.begin, whole.end - whole.begin);
    declare(Space::Type, name, {std::move(definition)});
}

void FileReader::define_subset(const Node& name, const Environment& inner,
                               TypeDefinition& definition) {
    parser_.expect("{");
    const Node member = parser_.name();
    parser_.expect(":");
    const Node base_text = parser_.type();
    parser_.expect("|");
    const Node condition = parser_.term();
    parser_.expect("}");

    engine::syntax::Elaborator elaborator = inner.elaborator();
    const Domain base = elaborator.domain(base_text);
    const logic::Terms variable = {logic::variable(member.text, base.type())};
    elaborator.expose({{variable[0], base}});
    definition.domain =
        Domain::subset(base, name.text, logic::abstract(elaborator.formula(condition), variable));
    definition.needs_whole_types = !definition.parameters.empty();

    const engine::Owed owed = engine::membership(definition.domain, environment_.scope);
    exports_.subsets[name.text].push_back(
        std::make_shared<const obligations::Fact>(obligations::Fact{
            .name = name.text, .statement = owed.obligation->formula, .owes = {owed.obligation}}));
    add_claim("type", name.text, item_.place.line, {owed});
}

void FileReader::define_datatype(const Node& name, Environment inner, TypeDefinition& definition) {
    const std::vector<Node> constructors = read_constructors(parser_, name);
    inner.names.hide(
        Space::Type, name.text,
        {TypeDefinition{definition.parameters, Domain(logic::Datatype::self()), true}, name.place});
    std::shared_ptr<const DataDeclaration> declared;
    try {
        DataDeclaration draft{name.text, definition.parameters};
        bool ends = false;
        engine::syntax::Names seen;
        for (const Node& constructor : constructors) {
            seen.declare(Space::Function, constructor.text, {{}, constructor.place});
            auto& fields =
                draft.constructors.emplace_back(DataDeclaration::Constructor{constructor.text})
                    .fields;
            for (const Node& group : constructor.children) {
                if (!group.text.empty()) {
                    throw Error(group.place,
                                fmt::format("`{}` is only for parameters", group.text));
                }
                const Domain domain = inner.elaborator().domain(group[1]);
                for (const Node& field : group[0].children) {
                    seen.declare(Space::Tactic, field.text, {{}, field.place});
                    fields.push_back({field.text, domain});
                }
            }
            ends = ends || std::ranges::all_of(
                               fields, [](const auto& field) { return has_value(field.domain); });
        }
        if (!ends) {
            throw Error(
                name.place,
                fmt::format(
                    "`{0}` has no finite value: each of its constructors needs another `{0}`",
                    name.text));
        }
        declared = DataDeclaration::declare(std::move(draft));
    } catch (...) {
        for (const Node& constructor : constructors) {
            environment_.names.hide(Space::Function, constructor.text, {{}, constructor.place});
        }
        try {
            throw;
        } catch (const logic::TypeError& error) {
            throw Error(name.place, error.what());
        }
    }
    definition.domain = Domain::data(
        declared, std::vector<Domain>(definition.parameters.begin(), definition.parameters.end()));
    for (const Node& constructor : constructors) {
        declare(Space::Function, constructor, {engine::syntax::Constructor{declared}});
    }
}

} // namespace uriel::frontend::angel
