#include "frontend/lucid/reader.hpp"

#include "engine/lucid/check/check.hpp"
#include "engine/lucid/proof/obligations.hpp"
#include "engine/lucid/run/executable.hpp"

#include <array>
#include <span>
#include <utility>

namespace uriel::frontend::lucid {
namespace {

using engine::lucid::Keyword;
using engine::lucid::Source;
using engine::lucid::Statement;
using Spelling = std::pair<std::string_view, Keyword>;

constexpr auto equations = std::to_array<Spelling>(
    {{"first", Keyword::First}, {"next", Keyword::Next}, {"latest", Keyword::Latest}});
constexpr auto assertions = std::to_array<Spelling>({{"assume", Keyword::Assume},
                                                     {"invariant", Keyword::Invariant},
                                                     {"eventually", Keyword::Eventually},
                                                     {"claim", Keyword::Claim}});

const angel::Dialect& dialect() {
    static const angel::Dialect words{
        .loosest = {"fby", "asa"},
        .relations = {"eq"},
        .prefixes = {"first", "next", "hitherto", "latest", "eventually", "firsttime"}};
    return words;
}

class Reader {
public:
    explicit Reader(angel::ItemContext& context)
        : context_(context), parser_(context.parser()), local_(context.environment()),
          vacuity_(context.vacuity()) {}

    void read() {
        source_.line = parser_.take().place.line;
        source_.name = context_.item_name().text;
        source_.file_text = context_.source()->text();
        loop(0);
        context_.checked([&] { hand_over(); });
    }

private:
    void loop(std::size_t index) {
        const angel::TokenStream::Nested nested(parser_);
        while (!parser_.accept("end")) {
            const bool is_equation = parser_.at("=", 1);
            if (!is_equation && parser_.accept("begin")) {
                source_.outer.push_back(index);
                loop(source_.outer.size() - 1);
            } else if (!is_equation && parser_.accept("var")) {
                source_.declarations.push_back(parser_.declarations());
            } else if (!is_equation && parser_.at("const")) {
                context_.local_declaration(local_, vacuity_);
            } else {
                source_.statements.push_back(statement(index));
            }
            parser_.accept(";");
        }
    }

    Statement statement(std::size_t loop) {
        Statement read{.place = parser_.peek().place, .loop = loop};
        if (!parser_.at("=", 1) && accept(assertions, read.keyword)) {
            assertion(read);
        } else {
            equation(read);
        }
        read.place = parser_.since(read.place);
        return read;
    }

    bool accept(std::span<const Spelling> spellings, Keyword& found) {
        for (const auto& [word, keyword] : spellings) {
            if (parser_.accept(word)) {
                found = keyword;
                return true;
            }
        }
        return false;
    }

    void equation(Statement& read) {
        if (!parser_.at("=", 1) && !accept(equations, read.keyword)) {
            parser_.fail("an equation, an assertion, `begin` or `end`");
        }
        read.name = parser_.name("the variable that the equation defines");
        if (!parser_.accept("=")) {
            parser_.fail("`=`, since an equation defines `x`, `first x`, `next x` or `latest x`");
        }
        read.term = parser_.term(dialect());
    }

    void assertion(Statement& read) {
        if (parser_.at_name() && parser_.at(":", 1)) {
            read.name = parser_.name();
            parser_.take();
        }
        // At the head of an assertion, `eventually` takes in all that follows.
        const angel::Place start = parser_.peek().place;
        const bool is_eventual = parser_.accept("eventually");
        read.term = parser_.term(dialect());
        if (is_eventual) {
            read.term = parser_.node(angel::Kind::Unary, start, "eventually",
                                     angel::nodes(std::move(read.term)));
        }
        if (read.keyword == Keyword::Eventually && !parser_.at("=", 1) && parser_.accept("by")) {
            read.variant = parser_.term(dialect());
        }
    }

    void hand_over() {
        const auto program =
            std::make_shared<const engine::lucid::Program>(engine::lucid::check(source_, local_));
        const auto derive = [program, file = context_.source()->path(),
                             vacuity = vacuity_](obligations::Prover& /*prover*/) {
            engine::Item item = engine::lucid::obligations_of(program);
            item.file = file;
            item.vacuity.insert(item.vacuity.begin(), vacuity.begin(), vacuity.end());
            return item;
        };
        const auto executable = [program](obligations::Prover& prover) {
            return engine::lucid::executable_of(program, prover);
        };
        context_.set_value(program);
        context_.add_task({source_.name, source_.line, derive, executable});
    }

    angel::ItemContext& context_;
    angel::Parser& parser_;
    angel::Environment local_;
    std::vector<engine::VacuityCheck> vacuity_;
    Source source_;
};

} // namespace

void read_lucid(angel::ItemContext& context) {
    Reader(context).read();
}

} // namespace uriel::frontend::lucid
