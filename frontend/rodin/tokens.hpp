// Private to uriel: not installed.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace uriel::frontend::rodin {

/// What is wrong with a formula, at a byte of its text.
class BadFormula : public std::runtime_error {
public:
    enum class Cause : std::uint8_t {
        Syntax,
        UnknownSymbol,
        Theory, ///< it names what only the Theory plug-in could define; the message is that name
    };

    BadFormula(Cause why, std::size_t place, const std::string& message)
        : std::runtime_error(message), cause(why), offset(place) {}

    Cause cause;
    std::size_t offset;
};

struct Token {
    enum class Kind : std::uint8_t { Word, Number, Symbol, End };
    Kind kind = Kind::End;
    std::string_view text;
    std::size_t offset = 0;
};

/// The last token is the end. Throws `BadFormula`.
std::vector<Token> tokenise(std::string_view formula);

} // namespace uriel::frontend::rodin
