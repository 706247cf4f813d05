#pragma once

#include "engine/b/rules/formulas/formula.hpp"
#include "frontend/pmm/lexer.hpp"

#include <span>
#include <stdexcept>
#include <string>
#include <vector>

namespace uriel::frontend::pmm {

class SyntaxError : public std::runtime_error {
public:
    /// `expected` is what should have stood there; an invalid token has its own message.
    SyntaxError(const Token& found, const std::string& expected);
    SyntaxError(std::size_t at, const std::string& message)
        : std::runtime_error(message), offset(at) {}

    std::size_t offset;
};

/// A place in a list of tokens that ends with `End`, where it stops.
class Cursor {
public:
    explicit Cursor(std::span<const Token> tokens) : tokens_(tokens) {}

    [[nodiscard]] const Token& peek(std::size_t ahead = 0) const;
    const Token& take();
    bool accept(std::string_view spelling);
    void expect(std::string_view spelling);

private:
    std::span<const Token> tokens_;
    std::size_t at_ = 0;
};

/// Reads one rule, up to the `;` or `END` after it, and warns of brackets that its author may have
/// imagined. Throws `SyntaxError`.
engine::b::rules::Formula parse_formula(Cursor& cursor, std::vector<std::string>& warnings);

} // namespace uriel::frontend::pmm
