// SPDX-License-Identifier: GPL-2.0-only

// aoi_game._core: Game, with numpy's arrays. _core.pyi declares the same.

#include "game.h"
#include "load/user-code.h"
#include "text/error.h"

#include <charconv>
#include <fmt/compile.h>
#include <mutex>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

namespace
{
namespace py = pybind11;
using aoi::Game;

void
RaisePendingSignal()
{
    const py::gil_scoped_acquire python;
    if (PyErr_CheckSignals() != 0)
    {
        throw py::error_already_set();
    }
}

/// A contiguous array's memory. It comes by Python's buffer protocol, since pybind11's own arrays
/// misread those of a numpy that is newer than that pybind11.
class Array
{
  public:
    explicit Array(py::object array)
        : m_array(std::move(array))
    {
        if (PyObject_GetBuffer(m_array.ptr(), &m_view, PyBUF_C_CONTIGUOUS | PyBUF_FORMAT) != 0)
        {
            throw py::error_already_set();
        }
    }

    ~Array()
    {
        PyBuffer_Release(&m_view);
    }

    Array(const Array&) = delete;
    Array& operator=(const Array&) = delete;

    template <typename Item>
    Item* GetData() const
    {
        return static_cast<Item*>(m_view.buf);
    }

    /// -1 unless it has one dimension.
    py::ssize_t GetLength() const
    {
        return m_view.ndim == 1 ? m_view.shape[0] : -1;
    }

    bool HoldsReals() const
    {
        return std::string_view(m_view.format).back() == 'd';
    }

    const py::object& GetObject() const
    {
        return m_array;
    }

  private:
    py::object m_array;
    Py_buffer m_view{};
};

/// A Game that lets other threads run while it simulates. Those that call it meanwhile wait.
class SharedGame
{
  public:
    explicit SharedGame(const std::vector<std::pair<std::string, std::string>>& settings)
        : m_game(settings, RaisePendingSignal)
    {
    }

    /// @param call is given the game, and must touch no Python object
    template <typename Call>
    auto Use(Call call)
    {
        const py::gil_scoped_release others;
        const std::lock_guard turn(m_mutex);
        return std::invoke(call, m_game);
    }

    py::object MarkPresent()
    {
        const Array present(m_zeros(CountAgents(), m_bool));
        Use([&](const Game& game) { Mark(game, present); });
        return present.GetObject();
    }

    py::tuple Step(const py::object& given)
    {
        const Array actions(ReadActions(given));
        if (actions.GetLength() != static_cast<py::ssize_t>(CountAgents()))
        {
            throw aoi::InputError(
                "the actions must be a flat array of {}, one for each possible agent",
                CountAgents());
        }
        const Array observations(m_zeros(py::make_tuple(CountAgents(), Game::OBSERVED)));
        const Array rewards(m_zeros(CountAgents()));
        const Array present(m_zeros(CountAgents(), m_bool));
        Use([&](Game& game) {
            game.Step(actions.GetData<double>(),
                      observations.GetData<double>(),
                      rewards.GetData<double>());
            Mark(game, present);
        });
        return py::make_tuple(observations.GetObject(), rewards.GetObject(), present.GetObject());
    }

  private:
    static void Mark(const Game& game, const Array& present)
    {
        for (const uint32_t agent : game.GetPresent())
        {
            present.GetData<bool>()[agent] = true;
        }
    }

    size_t CountAgents() const
    {
        return m_game.GetAgents().size();
    }

    py::object ReadActions(const py::object& given) const
    try
    {
        return m_asArray(given, m_real, m_rowOrder);
    }

    catch (const py::error_already_set& error)
    {
        throw py::type_error(std::string("the actions must be numbers: ") + error.what());
    }

    Game m_game;
    std::recursive_mutex m_mutex; ///< a signal's handler may call from within a step
    py::module_ m_numpy{py::module_::import("numpy")};
    py::object m_zeros{m_numpy.attr("zeros")};
    py::object m_asArray{m_numpy.attr("asarray")};
    py::object m_real{m_numpy.attr("float64")};
    py::object m_bool{m_numpy.attr("bool_")};
    py::str m_rowOrder{"C"};
};

/// A function of Game, as a method of SharedGame.
template <typename... Arguments, typename Function>
auto
Share(Function function)
{
    return [function](SharedGame& shared, Arguments... arguments) {
        return shared.Use([&](Game& game) { return std::invoke(function, game, arguments...); });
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

std::vector<std::pair<std::string, int64_t>>
ListAgents(const Game& game)
{
    std::vector<std::pair<std::string, int64_t>> agents;
    for (const Game::Agent& agent : game.GetAgents())
    {
        agents.emplace_back(agent.name, agent.leaveFrame);
    }
    return agents;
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
    py::class_<SharedGame>(module, "Game")
        .def(py::init<const std::vector<std::pair<std::string, std::string>>&>())
        .def("keep_slots", Share<int64_t>(&Game::KeepSlots))
        .def("slots", Share(&Game::GetSlots))
        .def("agents", Share(ListAgents))
        .def("take_warnings", Share(&Game::TakeWarnings))
        .def("reset", Share<std::optional<int64_t>>(&Game::Reset))
        .def("step", &SharedGame::Step)
        .def("present", &SharedGame::MarkPresent)
        .def("frame", Share(&Game::GetFrame))
        .def("last_frame", Share(&Game::GetLastFrame))
        .def("summary", Share(&Game::GetSummary))
        .def("close", Share(&Game::Close));
}
