// The kernel takes any term to be well typed, so this file is trusted to make no other. What the
// steps say is not its concern.
#include "logic/data/operators.hpp"
#include "logic/limits.hpp"
#include "logic/sets/operators.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/operator_table.hpp"
#include "logic/terms/term_table.hpp"
#include "obligations/certificates/certificate.hpp"
#include "obligations/certificates/words.hpp"

#include <algorithm>
#include <iomanip>
#include <map>
#include <sstream>
#include <utility>

namespace uriel::obligations {
namespace {

using namespace logic;

constexpr std::size_t deepest = 2'000;

void expect(bool holds, const char* otherwise) {
    if (!holds) {
        throw BadCertificate(otherwise);
    }
}

/// A term, with the type at which it uses each loose bound variable.
struct Read {
    Term term;
    std::map<std::uint32_t, Type> loose;
};

class Reader {
public:
    Reader(std::string_view text, std::span<const Function* const> functions)
        : text_(text), in_{std::string(text)}, functions_(functions) {}

    std::shared_ptr<const kernel::Trace> read(const std::string& claim) {
        expect(word() == "uriel-certificate", "it is no certificate");
        expect(number() == certificate_version, "its version is not one that this uriel reads");
        expect(word() == "claim" && word() == claim, "it is for another claim");
        for (std::string kind = word(); kind != "end"; kind = word()) {
            if (kind == "type") {
                types_.push_back(type());
            } else if (kind == "term") {
                terms_.push_back(term());
            } else if (kind == "move") {
                moves_.push_back(step());
            } else {
                expect(kind == "step", "a line is of no known kind");
                conclude(step());
            }
        }
        expect((in_ >> std::ws).eof(), "there is text after its end");
        expect(stack_.size() == 1 && moves_.empty(), "its steps do not make one proof");
        return stack_.front().first;
    }

    [[nodiscard]] std::ptrdiff_t line() const {
        return 1 + std::ranges::count(text_.substr(0, last_start_), '\n');
    }

private:
    template <typename Item> void scan(Item&& item) {
        expect(!(in_ >> std::ws).eof(), "it is cut short");
        last_start_ =
            static_cast<std::size_t>(in_.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in));
        expect(static_cast<bool>(in_ >> std::forward<Item>(item)),
               "a word is malformed or cut short");
    }

    std::string word() {
        std::string text;
        scan(std::quoted(text));
        return text;
    }

    std::int64_t number() {
        std::int64_t value = 0;
        scan(value);
        return value;
    }

    template <typename Item> const Item& one_of(const std::vector<Item>& items) {
        const std::int64_t position = number();
        expect(position >= 0 && position < std::ssize(items),
               "it names a type or a term that is not defined above");
        return items[static_cast<std::size_t>(position)];
    }

    template <typename Next> auto list_of(Next next) {
        std::vector<std::decay_t<decltype(next())>> items;
        for (std::int64_t count = number(); count > 0; --count) {
            items.push_back(next());
        }
        return items;
    }

    template <typename Words> auto meaning(const Words& words) {
        const auto found = std::ranges::find(words, word(), &Words::value_type::second);
        expect(found != words.end(), "it names a rule or a kind of type that there is not");
        return found->first;
    }

    Type type() {
        constexpr std::size_t most_types = 200; // which bounds how deeply they nest
        expect(types_.size() < most_types, "it has too many types");
        const TypeKind kind = meaning(type_words);
        const std::vector<Type> parts = list_of([&] { return one_of(types_); });
        const auto part = [&](std::size_t position) {
            expect(position < parts.size(), "a type lacks a part");
            return parts[position];
        };
        switch (kind) {
        case TypeKind::Bool: return Type::boolean();
        case TypeKind::Int: return Type::integer();
        case TypeKind::Real: return Type::real();
        case TypeKind::Declared: return Type::declared(word());
        case TypeKind::Array: return Type::array(part(0));
        case TypeKind::Bag: return Type::bag(part(0));
        case TypeKind::Set: return Type::set(part(0));
        case TypeKind::Pair: return Type::pair(part(0), part(1));
        case TypeKind::Char: return Type::character();
        case TypeKind::FiniteSet: return Type::finite_set(part(0));
        case TypeKind::Map: return Type::map(part(0), part(1));
        case TypeKind::Data: {
            const Datatype* shape = Datatype::with_signature(word());
            expect(shape != nullptr && shape->parameter_count == parts.size(),
                   "it names a datatype that is not declared");
            return Type::data(*shape, parts);
        }
        case TypeKind::Unknown:
        case TypeKind::Record: break;
        }
        std::vector<std::string> labels;
        while (labels.size() < parts.size()) {
            labels.push_back(word());
        }
        return logic::sets::record_type(std::move(labels), parts);
    }

    Read term() {
        const std::optional<Op> op = operator_numbered(number());
        expect(op.has_value(), "it names an operator that there is not");
        const Type type = one_of(types_);
        const std::int64_t index = number();
        expect(index >= 0 && index <= UINT32_MAX, "a term's index is out of range");
        const std::string text = word();
        const std::vector<const Read*> children = list_of([&] { return &one_of(terms_); });
        const std::vector<Binding> bindings = list_of([&] { return Binding{"", one_of(types_)}; });
        const int arity = row_of(*op).arity;
        expect(arity == OperatorRow::any_arity || arity == std::ssize(children),
               "a term has the wrong number of operands");

        Read read;
        Terms operands;
        for (const Read* child : children) {
            operands.push_back(child->term);
            for (const auto& [variable, used_as] : child->loose) {
                const auto count = static_cast<std::uint32_t>(bindings.size());
                const Type declared =
                    variable < count ? bindings[count - 1 - variable].type
                                     : read.loose.emplace(variable - count, used_as).first->second;
                expect(declared == used_as, "a bound variable has two types");
            }
        }
        read.term = coerce(
            build(*op, type, static_cast<std::uint32_t>(index), text, operands, bindings), type);
        if (*op == Op::Bound) {
            read.loose.emplace(read.term.index(), type);
        }
        return read;
    }

    Term build(Op op, Type type, std::uint32_t index, const std::string& text,
               const Terms& operands, const std::vector<Binding>& bindings) {
        const Family family = family_of(op);
        const bool binds = family == Family::Quantifier || family == Family::Fold ||
                           family == Family::Comprehension;
        expect(binds != bindings.empty(), "a term has the wrong number of bound variables");
        if (binds) {
            expect(op != Op::Count || operands[1] == numeral(1), "a count has a body");
            return binder(op, bindings, operands[0], operands[1]);
        }
        if (family == Family::Name || family == Family::Symbol) {
            // Any index will do: the kernel reads off it whether the name is an old one, or
            // private.
            expect(op != Op::Local || index == TermTable::serial_mark + private_serial,
                   "a local name is not private");
            const TermTable::Detail detail{.name = text};
            return TermTable::intern(op, type, operands, index, &detail);
        }
        switch (op) {
        case Op::True:
        case Op::False: return boolean(op == Op::True);
        case Op::Numeral: {
            const std::optional<Number> value = Number::parse(text);
            expect(value.has_value(), "a numeral is malformed");
            return numeral(*value);
        }
        case Op::Bound:
            expect(index < max_term_depth, "a term's index is out of range");
            return bound(index, type);
        case Op::Apply: {
            const auto function = std::ranges::find(functions_, text, &Function::name);
            expect(function != functions_.end(),
                   "it applies a function that the claim does not reach");
            return logic::apply(**function, operands);
        }
        case Op::SetOperator: return logic::sets::remake(index, operands, type, text);
        case Op::Data: return remake_data(index, operands, type, text);
        default: return make(op, operands);
        }
    }

    kernel::Step step() {
        kernel::Step read{meaning(rule_words)};
        read.label = word();
        read.numbers = list_of([&] { return number(); });
        read.terms = list_of([&] { return one_of(terms_).term; });
        return read;
    }

    void conclude(kernel::Step last) {
        const std::int64_t count = number();
        expect(count >= 0 && count <= std::ssize(stack_), "a step lacks a premise");
        kernel::Trace trace{std::move(last), std::exchange(moves_, {})};
        std::size_t depth = 0;
        for (auto premise = stack_.end() - count; premise != stack_.end(); ++premise) {
            trace.premises.push_back(premise->first);
            depth = std::max(depth, premise->second);
        }
        expect(depth < deepest, "its steps are nested too deeply");
        stack_.erase(stack_.end() - count, stack_.end());
        stack_.emplace_back(std::make_shared<const kernel::Trace>(std::move(trace)), depth + 1);
    }

    std::string_view text_;
    std::istringstream in_;
    std::size_t last_start_ = 0;
    std::span<const Function* const> functions_;
    std::vector<Type> types_;
    std::vector<Read> terms_;
    std::vector<kernel::Step> moves_;
    std::vector<std::pair<std::shared_ptr<const kernel::Trace>, std::size_t>>
        stack_; // each with its depth
};

} // namespace

std::shared_ptr<const kernel::Trace> read_certificate(std::string_view text,
                                                      const std::string& claim,
                                                      std::span<const Function* const> functions) {
    Reader reader(text, functions);
    try {
        return reader.read(claim);
    } catch (const std::runtime_error& fault) { // a `TypeError` or a `LimitExceeded` too
        throw BadCertificate("line " + std::to_string(reader.line()) + ": " + fault.what());
    }
}

} // namespace uriel::obligations
