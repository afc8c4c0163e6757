// SPDX-License-Identifier: GPL-2.0-only

// aoi_game._core: the games, with numpy's arrays. _core.pyi declares the same.

#include "array.h"
#include "game.h"
#include "load/user-code.h"
#include "text/error.h"
#include "vector-game.h"

#include <charconv>
#include <fmt/compile.h>
#include <mutex>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

namespace
{
namespace py = pybind11;
using aoi::Array;
using aoi::Game;
using aoi::VectorGame;

void
RaisePendingSignal()
{
    const py::gil_scoped_acquire python;
    if (PyErr_CheckSignals() != 0)
    {
        throw py::error_already_set();
    }
}

/// The calls of numpy that make arrays.
struct Numpy
{
    /// Any numbers, as contiguous reals.
    py::object ReadActions(const py::object& given) const
    try
    {
        return asArray(given, real, rowOrder);
    }
    catch (const py::error_already_set& error)
    {
        throw py::type_error(std::string("the actions must be numbers: ") + error.what());
    }

    py::module_ module{py::module_::import("numpy")};
    py::object zeros{module.attr("zeros")};
    py::object empty{module.attr("empty")};
    py::object asArray{module.attr("asarray")};
    py::object real{module.attr("float64")};
    py::object array{module.attr("ndarray")};
    py::object whole{module.attr("dtype")("int64")};
    py::object flag{module.attr("bool_")};
    py::str rowOrder{"C"};
};

void
MarkPresent(const aoi::Attendance& attendance, const Array& present)
{
    for (const uint32_t agent : attendance.GetPresent())
    {
        present.GetData<bool>()[agent] = true;
    }
}

/// A game that lets other threads run while it simulates. Those that call it meanwhile wait.
template <typename Played>
class Shared
{
  public:
    template <typename... Arguments>
    explicit Shared(const Arguments&... arguments)
    {
        const py::gil_scoped_release others;
        m_game = std::make_unique<Played>(arguments..., RaisePendingSignal);
    }

    ~Shared() // NOLINT(bugprone-exception-escape): only the first use of pybind11 can throw
    {
        const py::gil_scoped_release others;
        m_game.reset();
    }

    Shared(const Shared&) = delete;
    Shared& operator=(const Shared&) = delete;

    /// @param call is given the game, and must touch no Python object
    template <typename Call>
    auto Use(Call call)
    {
        const py::gil_scoped_release others;
        const std::lock_guard turn(m_mutex);
        return std::invoke(call, *m_game);
    }

    const aoi::GameRules& GetRules() const
    {
        return m_game->GetRules();
    }

    /// Returns the run's number and the first observations.
    py::tuple Reset(std::optional<int64_t> run, size_t rows)
    {
        const Array observations(m_numpy.zeros(py::make_tuple(rows, GetRules().observed.size())));
        const int64_t number =
            Use([&](Played& game) { return game.Reset(run, observations.GetData<double>()); });
        return py::make_tuple(number, observations.GetObject());
    }

    py::object ListPresent()
    {
        const Array present(m_numpy.zeros(GetRules().agents.size(), m_numpy.flag));
        Use([&](const Played& game) { MarkPresent(game.GetAttendance(), present); });
        return present.GetObject();
    }

  protected:
    std::unique_ptr<Played> m_game;
    Numpy m_numpy;

  private:
    std::recursive_mutex m_mutex; ///< a signal's handler may call from within a step
};

class SharedGame : public Shared<Game>
{
  public:
    using Shared::Shared;

    py::tuple Step(const py::object& given)
    {
        const size_t agents = GetRules().agents.size();
        const Array actions(m_numpy.ReadActions(given));
        if (actions.GetLength() != static_cast<py::ssize_t>(agents))
        {
            throw aoi::InputError(
                "the actions must be a flat array of {}, one for each possible agent",
                agents);
        }
        const Array observations(m_numpy.zeros(py::make_tuple(agents, GetRules().observed.size())));
        const Array rewards(m_numpy.zeros(agents));
        const Array present(m_numpy.zeros(agents, m_numpy.flag));
        Use([&](Game& game) {
            game.Step(actions.GetData<double>(),
                      observations.GetData<double>(),
                      rewards.GetData<double>());
            MarkPresent(game.GetAttendance(), present);
        });
        return py::make_tuple(observations.GetObject(), rewards.GetObject(), present.GetObject());
    }
};

class SharedVectorGame : public Shared<VectorGame>
{
  public:
    using Shared::Shared;

    size_t CountRows() const
    {
        return m_game->CountRows();
    }

    /// Returns the observations, the rewards, and whether the episodes are over.
    py::tuple Step(const py::object& given)
    {
        const bool isWhole = py::isinstance(given, m_numpy.array) &&
                             m_numpy.whole.is(py::object(given.attr("dtype")));
        const Array actions(isWhole ? m_numpy.asArray(given, m_numpy.whole, m_numpy.rowOrder)
                                    : m_numpy.ReadActions(given));
        const py::object& make = m_isSteady ? m_numpy.empty : m_numpy.zeros;
        const Array observations(make(py::make_tuple(CountRows(), GetRules().observed.size())));
        const Array rewards(make(CountRows()));
        const bool isOver = Use([&](VectorGame& game) {
            const auto step = [&](const auto* numbers) {
                game.Step(numbers,
                          actions.CountItems(),
                          observations.GetData<double>(),
                          rewards.GetData<double>());
            };
            isWhole ? step(actions.GetData<int64_t>()) : step(actions.GetData<double>());
            return game.GetAttendance().GetPresent().empty();
        });
        return py::make_tuple(observations.GetObject(), rewards.GetObject(), isOver);
    }

  private:
    bool m_isSteady{m_game->IsSteady()};
};

/// A function of a game, as a method of the class that shares it.
template <typename Sharer, typename... Arguments, typename Function>
auto
Share(Function function)
{
    return [function](Sharer& shared, Arguments... arguments) {
        return shared.Use([&](auto& game) { return std::invoke(function, game, arguments...); });
    };
}

/// One column of times: seconds as reals, or whole numbers of some unit, of which the least stands
/// for none.
class Times
{
  public:
    explicit Times(const py::object& array)
        : m_array(array),
          m_areReal(m_array.HoldsReals())
    {
    }

    static constexpr size_t MOST_CHARACTERS = 32;

    /// Writes a comma and the time, and returns their end.
    char* Spell(py::ssize_t row, char* text) const
    {
        *text++ = ',';
        if (m_areReal)
        {
            const double real = m_array.GetData<double>()[row];
            return std::isnan(real) ? text : std::to_chars(text, text + MOST_CHARACTERS, real).ptr;
        }
        const int64_t whole = m_array.GetData<int64_t>()[row];
        return whole == INT64_MIN ? text : fmt::format_to(text, FMT_COMPILE("{}"), whole);
    }

  private:
    Array m_array;
    bool m_areReal;
};

/// Rows of CSV for analyze, which numpy would take a minute to write. The arrays must be contiguous
/// and of one length.
void
WriteSamples(const py::function& write,
             const std::vector<std::string>& names,
             const py::object& sourceNumbers,
             const py::object& generated,
             const py::object& received)
{
    std::vector<std::string> cells(names.size());
    std::transform(names.begin(), names.end(), cells.begin(), ns3::AoiCsvText);
    const Array sources(sourceNumbers);
    const Times starts(generated);
    const Times ends(received);
    constexpr size_t CHUNK_BYTES = 1 << 18;
    const py::ssize_t rows = sources.GetLength();
    std::string text;
    std::array<char, 2 * Times::MOST_CHARACTERS + 3> times{};
    for (py::ssize_t row = 0; row < rows; ++row)
    {
        char* end = ends.Spell(row, starts.Spell(row, times.data()));
        *end++ = '\n';
        text.append(cells.at(sources.GetData<int64_t>()[row]))
            .append(times.data(), end - times.data());
        if (text.size() >= CHUNK_BYTES || row + 1 == rows)
        {
            write(py::bytes(text));
            text.clear();
        }
    }
}

/// What both kinds of game have.
template <typename Sharer>
py::class_<Sharer>
Declare(py::module_& module, const char* name)
{
    const auto listAgents = [](const Sharer& shared) {
        std::vector<std::pair<std::string, int64_t>> agents;
        for (const aoi::GameRules::Agent& agent : shared.GetRules().agents)
        {
            agents.emplace_back(agent.name, agent.leaveFrame);
        }
        return agents;
    };
    return py::class_<Sharer>(module, name)
        .def("agents", listAgents)
        .def("last_frame", [](const Sharer& shared) { return shared.GetRules().settings.frames; })
        .def("frame",
             Share<Sharer>([](const auto& game) { return game.GetAttendance().GetFrame(); }))
        .def("present", &Sharer::ListPresent)
        .def("step", &Sharer::Step);
}
} // namespace

PYBIND11_MODULE(_core, module)
{
    module.attr("__version__") = AOI_GAME_VERSION;
    const auto& inputError =
        py::register_exception<aoi::InputError>(module, "InputError", PyExc_ValueError);
    py::register_exception<ns3::AoiFolderRefusal>(module, "FolderRefusal", inputError.ptr());
    module.def("has_other_user_code", aoi::HasOtherUserCode);
    module.def("write_samples", WriteSamples);
    Declare<SharedGame>(module, "Game")
        .def(py::init<const aoi::NamedSettings&>())
        .def("keep_slots", Share<SharedGame, int64_t>(&Game::KeepSlots))
        .def("slots", Share<SharedGame>(&Game::GetSlots))
        .def("take_warnings", Share<SharedGame>(&Game::TakeWarnings))
        .def("reset",
             [](SharedGame& shared, std::optional<int64_t> run) {
                 return shared.Reset(run, shared.GetRules().agents.size());
             })
        .def("summary", Share<SharedGame>(&Game::GetSummary))
        .def("close", Share<SharedGame>(&Game::Close));
    Declare<SharedVectorGame>(module, "VectorGame")
        .def(py::init<const aoi::NamedSettings&, const int64_t&>())
        .def("warnings", Share<SharedVectorGame>(&VectorGame::ListWarnings))
        .def("is_steady", Share<SharedVectorGame>(&VectorGame::IsSteady))
        .def("reset",
             [](SharedVectorGame& shared, std::optional<int64_t> run) {
                 return shared.Reset(run, shared.CountRows());
             })
        .def("summary", Share<SharedVectorGame>(&VectorGame::Summarise));
}
