#pragma once

#include "engine/tactics/development.hpp"
#include "frontend/angel/module.hpp"

#include <string>
#include <string_view>

// Terms, programs and files from text. All throw on bad input, but `read_text`.
namespace uriel::tests {

frontend::angel::Module read_text(std::string_view text, const std::string& path = "input.angel");

/// Names to write terms and programs with.
class Vocabulary {
public:
    /// `variables` are declarations such as `x, y : Z; b : Bool`, and see the file `items`.
    explicit Vocabulary(std::string_view variables, std::string_view items = "");

    /// May hold initial variables.
    [[nodiscard]] logic::Term term(std::string_view text) const;
    [[nodiscard]] engine::Program program(std::string_view text) const;
    [[nodiscard]] const engine::Scope& scope() const { return module_.environment.scope; }
    [[nodiscard]] const engine::syntax::Names& names() const { return module_.environment.names; }

private:
    frontend::angel::Module module_;
};

engine::syntax::Node parse_tactic(std::string_view text);

/// Takes the steps of the file's last development, and keeps what each did.
engine::Derived derive_text(std::string_view text);

} // namespace uriel::tests
