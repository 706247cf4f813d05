#include "engine/semantics/testing/values.hpp"
#include "logic/data/datatype.hpp"

#include <algorithm>
#include <charconv>

namespace uriel::engine::semantics {

namespace {

using logic::Number;
using logic::Type;
using logic::TypeKind;
using logic::Value;
using Values = std::vector<Value>;

constexpr int deepest_value = 1000;

bool is_scalar_value(std::int64_t code) {
    return code <= 0x10'FFFF && (code < 0xD800 || code > 0xDFFF);
}

/// Reads by the type that is wanted. Once it has failed, what it gives means nothing.
class ValueReader {
public:
    explicit ValueReader(std::string_view text) : rest_(text) {}

    std::optional<Value> whole(Type type) {
        Value found = value(type);
        skip_blanks();
        return failed_ || !rest_.empty() ? std::nullopt : std::optional(std::move(found));
    }

private:
    Value value(Type type) {
        require(++depth_ <= deepest_value);
        Value found = failed_ ? Value() : by_kind(type);
        --depth_;
        return found;
    }

    Value by_kind(Type type) {
        const auto element = [&] { return value(type.element()); };
        switch (type.kind()) {
        case TypeKind::Array:
            skip_blanks();
            return Value::array(type.element().is(TypeKind::Char) && rest_.starts_with('"')
                                    ? characters()
                                    : list("[", "]", element));
        case TypeKind::FiniteSet: return Value::set(list("{", "}", element));
        case TypeKind::Bag: expect("bag"); return Value::bag(list("{", "}", element));
        case TypeKind::Map:
            expect("map");
            return Value::map(list("{", "}", [&] { return entry(type); }));
        case TypeKind::Pair: return Value::tuple(fields(type.parts()));
        case TypeKind::Data: return constructed(type);
        case TypeKind::Char: return character();
        default: return scalar(type);
        }
    }

    Value scalar(Type type) {
        if (type.is(TypeKind::Bool)) {
            const std::string_view truth = word();
            require(truth == "true" || truth == "false");
            return Value::of_bool(truth == "true");
        }
        const bool is_element = type.is(TypeKind::Declared);
        require(is_element ? accept("#") : type.is_numeric());
        const std::optional<Number> read = Number::parse(word());
        const Number number = read.value_or(0);
        require(read && (type.is(TypeKind::Real) || number.is_integer()));
        if (!is_element) {
            return Value::of_number(number);
        }
        require(number.sign() >= 0 && number.to_int64());
        return Value::element(number.to_int64().value_or(0));
    }

    Value entry(Type map) {
        Value key = value(map.parts()[0]);
        require(accept("|->") || accept("↦"));
        return Value::tuple({std::move(key), value(map.parts()[1])});
    }

    Value constructed(Type type) {
        const logic::Datatype& datatype = type.datatype();
        const std::optional<std::size_t> which =
            datatype.name.empty() ? 0 : datatype.constructor_named(word());
        if (!which) {
            failed_ = true;
            return {};
        }
        return Value::constructed(*which, datatype.constructors[*which].name,
                                  fields(logic::field_types(type, *which)));
    }

    Values fields(const std::vector<Type>& types) {
        Values found;
        for (const Type type : types) {
            expect(found.empty() ? "(" : ",");
            found.push_back(value(type));
        }
        require(types.empty() || accept(")"));
        return found;
    }

    template <class Item>
    Values list(std::string_view opening, std::string_view closing, const Item& item) {
        Values found;
        expect(opening);
        while (!failed_ && !accept(closing)) {
            require(found.empty() || accept(","));
            found.push_back(item());
        }
        return found;
    }

    Value character() {
        require(accept("char") && accept("("));
        const Values text = characters();
        require(text.size() == 1 && accept(")"));
        return failed_ ? Value() : text[0];
    }

    Values characters() {
        Values found;
        expect("\"");
        for (unsigned first = byte(); !failed_ && first != '"'; first = byte()) {
            const std::int64_t code = first == '\\' ? escaped() : decoded(first);
            require(is_scalar_value(code));
            found.push_back(Value::character(code));
        }
        return found;
    }

    std::int64_t escaped() {
        const unsigned letter = byte();
        if (letter == 'n' || letter == 't') {
            return letter == 'n' ? '\n' : '\t';
        }
        if (letter != 'u') {
            require(letter == '"' || letter == '\\');
            return letter;
        }
        require(byte() == '{');
        std::uint32_t code = 0;
        const auto [end, error] =
            std::from_chars(rest_.data(), rest_.data() + rest_.size(), code, 16);
        rest_.remove_prefix(static_cast<std::size_t>(end - rest_.data()));
        require(error == std::errc() && byte() == '}');
        return code;
    }

    /// The rest of a character in UTF-8.
    std::int64_t decoded(unsigned first) {
        if (first < 0x80) {
            return first;
        }
        const unsigned more = first < 0xE0 ? 1 : (first < 0xF0 ? 2 : 3);
        unsigned code = first & (0x3FU >> more);
        for (unsigned count = 0; count < more; ++count) {
            const unsigned next = byte();
            require((next & 0xC0U) == 0x80);
            code = (code << 6U) | (next & 0x3FU);
        }
        require(first >= 0xC2 && first <= 0xF4 && (more == 1 || code >= 1U << (5 * more + 1)));
        return code;
    }

    unsigned byte() {
        require(!rest_.empty());
        if (rest_.empty()) {
            return 0;
        }
        const auto first = static_cast<unsigned char>(rest_.front());
        rest_.remove_prefix(1);
        return first;
    }

    std::string_view word() {
        skip_blanks();
        const std::string_view found =
            rest_.substr(0, std::min(rest_.find_first_of(" \t,()[]{}|"), rest_.size()));
        rest_.remove_prefix(found.size());
        return found;
    }

    bool accept(std::string_view sign) {
        skip_blanks();
        const bool is_next = rest_.starts_with(sign);
        rest_.remove_prefix(is_next ? sign.size() : 0);
        return is_next;
    }

    void expect(std::string_view sign) { require(accept(sign)); }
    void require(bool holds) { failed_ = failed_ || !holds; }
    void skip_blanks() {
        rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t"), rest_.size()));
    }

    std::string_view rest_;
    int depth_ = 0;
    bool failed_ = false;
};

} // namespace

std::optional<Value> parse_value(std::string_view text, Type type) {
    return ValueReader(text).whole(type);
}

} // namespace uriel::engine::semantics
