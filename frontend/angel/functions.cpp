// The items `function`, `predicate` and `mutual`.
#include "engine/theory/facts.hpp"
#include "frontend/angel/file_reader.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace uriel::frontend::angel {
namespace {

using engine::syntax::Elaborator;
using engine::syntax::Error;
using engine::syntax::Names;
using engine::syntax::Space;
using logic::Function;
using logic::Op;
using logic::Term;

void require_distinct(const Node& declarations) {
    Names seen;
    for (const Node& group : declarations.children) {
        if (!group.text.empty()) {
            throw Error(group.place,
                        fmt::format("`{}` is only for a procedure's parameters", group.text));
        }
        for (const Node& name : group[0].children) {
            seen.declare(Space::Value, name.text, {{}, name.place});
        }
    }
}

/// What a function's measure and body see.
Elaborator inside(const Function& function, const Node& type_parameters, Environment& environment) {
    declare_type_parameters(type_parameters, environment);
    environment.scope = environment.scope.with_variables(function.parameters);
    return environment.elaborator();
}

bool calls(const Function& caller, const Function& callee) {
    return logic::any_subterm(
        caller.body, [&](Term part) { return part.is(Op::Apply) && &part.function() == &callee; });
}

} // namespace

void FileReader::read_function_text(FunctionText& written) {
    const bool is_predicate = parser_.take().is("predicate");
    written.name = item_name();
    written.type_parameters = read_type_parameters(parser_);
    if (parser_.accept("(")) {
        written.parameters = parser_.at(")") ? Node() : parser_.declarations();
        parser_.expect(")");
    }
    if (!is_predicate || parser_.at(":")) {
        parser_.expect(":");
        written.result = parser_.type();
    }
    if (parser_.accept("=")) {
        written.body = parser_.term();
        written.measure = parser_.accept("decreases") ? parser_.measure() : Node();
    } else if (!parser_.at_end() && !parser_.at(";") && !parser_.at("end") && !at_item()) {
        parser_.expect("=");
    }
}

void FileReader::read_function() {
    FunctionText written;
    try {
        read_function_text(written);
        require_item_end(*this);
        define_functions(std::span(&written, 1));
    } catch (...) {
        environment_.names.hide(Space::Function, written.name.text, {{}, written.name.place});
        throw;
    }
}

void FileReader::read_mutual() {
    parser_.take();
    const NamedItem whole = item_;
    std::vector<FunctionText> group;
    try {
        while (group.empty() || !parser_.accept("end")) {
            if (!parser_.at("function") && !parser_.at("predicate")) {
                parser_.fail(group.empty() ? "a function" : "a function, or the `end` of `mutual`");
            }
            item_ = {.kind = parser_.peek().text, .place = parser_.peek().place};
            read_function_text(group.emplace_back());
            if (!group.back().body.present()) {
                throw Error(item_.name_place, "a function of a `mutual` needs a body");
            }
            if (role_ == FileRole::Main) {
                item_.place = parser_.since(item_.place);
                reading_.module.items.push_back(item_);
            }
            parser_.accept(";");
        }
        item_ = whole;
        define_functions(group);
    } catch (...) {
        item_ = whole;
        for (const FunctionText& each : group) {
            environment_.names.hide(Space::Function, each.name.text, {{}, each.name.place});
        }
        throw;
    }
}

/// All but its body. No function of its group has a name yet, so its measure applies none.
Function& FileReader::function_heading(const FunctionText& written) {
    require_distinct(written.parameters);
    Environment inner = environment_;
    std::vector<logic::Type> types = declare_type_parameters(written.type_parameters, inner);
    const engine::Declarations parameters =
        written.parameters.present() ? inner.elaborator().declarations(written.parameters)
                                     : engine::Declarations();
    inner.scope = inner.scope.with_variables(parameters);
    Function& function =
        Function::declare(exports_.prefix + written.name.text, parameters,
                          written.result.present() ? inner.elaborator().domain(written.result)
                                                   : logic::Domain(logic::Type::boolean()));
    function.type_parameters = std::move(types);
    if (written.measure.present()) {
        function.measure = inner.elaborator().measure(engine::syntax::text(written.measure));
    }
    if (!written.body.present()) {
        function.has_body = false;
        function.body =
            logic::symbol(function.name, function.parameter_names(), function.result.type());
        declared_.emplace_back(); // its result's type is a hypothesis
    }
    return function;
}

void FileReader::define_functions(std::span<const FunctionText> group) {
    std::vector<Function*> functions;
    for (const FunctionText& written : group) {
        functions.push_back(&function_heading(written));
    }
    const bool is_mutual = item_.kind == "mutual";
    for (std::size_t i = 0; i < group.size(); ++i) {
        functions[i]->is_open = true;
        if (group.size() > 1) {
            functions[i]->group.assign(functions.begin(), functions.end());
        }
        declare(Space::Function, group[i].name, {functions[i]});
    }
    for (std::size_t i = 0; i < group.size(); ++i) {
        if (functions[i]->has_body) {
            Environment inner = environment_;
            functions[i]->body = inside(*functions[i], group[i].type_parameters, inner)
                                     .term(group[i].body, functions[i]->result.type());
        }
    }
    for (std::size_t i = 0; i < group.size(); ++i) {
        Function& function = *functions[i];
        function.is_open = false;
        const auto is_linked = [&](const Function* other) {
            return calls(function, *other) || calls(*other, function);
        };
        if (!function.measure && std::ranges::any_of(functions, is_linked)) {
            throw Error(group[i].name.place,
                        fmt::format("`{}` is recursive, so it needs a measure: add `decreases M` "
                                    "after its body",
                                    function.name));
        }
    }
    const std::vector<engine::FunctionDefinition> definitions =
        engine::definitions_of({functions.begin(), functions.end()}, environment_.scope);
    std::vector<obligations::FactPtr> facts;
    for (std::size_t i = 0; i < group.size(); ++i) {
        if (is_mutual || !definitions[i].owed.empty()) {
            add_claim("function", group[i].name.text,
                      is_mutual ? group[i].name.place.line : item_.place.line, definitions[i].owed);
        }
        facts.push_back(definitions[i].fact);
    }
    add([facts](Environment& environment) {
        environment.scope = environment.scope.with_facts(facts);
    });
}

} // namespace uriel::frontend::angel
