#include "tests/support/angel.hpp"

#include "frontend/angel/parser.hpp"
#include "logic/deep_stack.hpp"

#include <stdexcept>

namespace uriel::tests {
namespace {

using engine::syntax::Node;
using frontend::angel::Module;
using frontend::angel::Parser;

template <class Rule> Node parse(std::string_view text, Rule rule) {
    Parser parser(text);
    Node node = rule(parser);
    if (!parser.at_end()) {
        parser.fail("the end of the text");
    }
    return node;
}

Module read_sound(std::string_view text) {
    Module module = read_text(text);
    if (!module.errors.empty()) {
        throw std::runtime_error("line " + std::to_string(module.errors[0].position.line) + ": " +
                                 module.errors[0].message);
    }
    return module;
}

} // namespace

Module read_text(std::string_view text, const std::string& path) {
    Module module;
    logic::with_deep_stack([&] {
        module =
            frontend::angel::read_module(std::make_shared<const frontend::SourceFile>(path, text));
    });
    return module;
}

Vocabulary::Vocabulary(std::string_view variables, std::string_view items)
    : module_(read_sound(items)) {
    if (!variables.empty()) {
        const Node declared =
            parse(variables, [](Parser& parser) { return parser.declarations(); });
        module_.environment.scope =
            scope().with_variables(module_.environment.elaborator().declarations(declared));
    }
}

logic::Term Vocabulary::term(std::string_view text) const {
    const Node node = parse(text, [](Parser& parser) { return parser.term(); });
    return module_.environment.elaborator().term(engine::syntax::text(node), std::nullopt, true);
}

engine::Program Vocabulary::program(std::string_view text) const {
    return module_.environment.elaborator().program(
        parse(text, [](Parser& parser) { return parser.program(); }));
}

Node parse_tactic(std::string_view text) {
    return parse(text, [](Parser& parser) { return parser.tactic(); });
}

engine::Derived derive_text(std::string_view text) {
    const Module module = read_sound(text);
    obligations::Prover prover;
    engine::Derived derived;
    logic::with_deep_stack([&] {
        derived =
            engine::derive(*module.items.at(module.items.size() - 1).as<engine::Development>(),
                           prover, {.steps = true});
    });

    return derived;
}

} // namespace uriel::tests
