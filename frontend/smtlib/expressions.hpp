// Private to uriel: not installed.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace uriel::frontend::smtlib {

inline constexpr std::size_t deepest_nesting = 10'000;

/// An S-expression.
struct Expression {
    enum class Kind : std::uint8_t { List, Symbol, Keyword, Numeral, Decimal, Bits, String };

    Kind kind = Kind::List;
    std::string text; ///< of a symbol, without its bars
    std::vector<Expression> items;
    std::size_t offset = 0;
    bool is_quoted = false;

    [[nodiscard]] bool is_list() const { return kind == Kind::List; }
    [[nodiscard]] bool is_symbol() const { return kind == Kind::Symbol; }
    /// Between bars, a reserved word is a symbol like any other.
    [[nodiscard]] bool is_word(std::string_view word) const {
        return is_symbol() && !is_quoted && text == word;
    }
    [[nodiscard]] bool starts_with(std::string_view word) const {
        return !items.empty() && items[0].is_word(word);
    }

    /// These throw `Malformed`, saying that `what` was expected.
    [[nodiscard]] const std::string& symbol(std::string_view what) const;
    const std::vector<Expression>& list(std::string_view what, std::size_t least = 0,
                                        std::size_t most = SIZE_MAX) const;
    [[nodiscard]] std::size_t small_number(std::string_view what) const;
};

/// Text that is no SMT-LIB.
class Malformed : public std::runtime_error {
public:
    Malformed(std::size_t at, const std::string& message) : runtime_error(message), offset(at) {}
    Malformed(const Expression& at, const std::string& message) : Malformed(at.offset, message) {}

    std::size_t offset;
};

/// SMT-LIB that uriel has no logic for. The message is its name, such as "bit-vectors".
class Unhandled : public std::runtime_error {
public:
    using runtime_error::runtime_error;
};

/// Reads a text's expressions one by one, so that those before a fault are not lost.
class ExpressionReader {
public:
    explicit ExpressionReader(std::string_view text) : text_(text) {}

    /// Nothing at the end of the text. Throws `Malformed`.
    std::optional<Expression> next();
    /// Whether only white space and comments are left.
    bool is_at_end();

private:
    Expression read(std::size_t depth);
    Expression quoted(char mark);
    Expression word();

    std::string_view text_;
    std::size_t at_ = 0;
};

} // namespace uriel::frontend::smtlib
