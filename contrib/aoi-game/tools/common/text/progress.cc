// SPDX-License-Identifier: GPL-2.0-only

#include "text/progress.h"

#include <algorithm>
#include <fmt/format.h>
#include <iostream>
#include <unistd.h>
#include <utility>

namespace aoi
{
namespace
{
constexpr const char* CLEAR_LINE = "\r\x1b[K";

std::string
FormatWait(double seconds)
{
    if (seconds < 120)
    {
        return fmt::format("{:.0f} s", seconds);
    }
    return seconds < 7200 ? fmt::format("{:.0f} min", seconds / 60)
                          : fmt::format("{:.1f} h", seconds / 3600);
}
} // namespace

Progress::Progress(std::string label)
    : m_label(std::move(label))
{
}

Progress::~Progress()
{
    Clear();
}

void
Progress::Update(double share)
{
    const Clock::time_point now = Clock::now();
    if (now < m_nextDraw || isatty(STDERR_FILENO) == 0)
    {
        return;
    }
    m_nextDraw = now + std::chrono::milliseconds(200);
    constexpr size_t WIDTH = 30;
    const std::string bar(static_cast<size_t>(std::clamp(share, 0.0, 1.0) * WIDTH), '#');
    const double elapsed = std::chrono::duration<double>(now - m_start).count();
    const std::string left =
        share > 0 ? ", " + FormatWait(elapsed * (1 - share) / share) + " left" : "";
    std::cerr << fmt::format("{}{} [{:{}}] {:.0f}%{}",
                             CLEAR_LINE,
                             m_label,
                             bar,
                             WIDTH,
                             100 * share,
                             left);
    m_shown = true;
}

void
Progress::Clear()
{
    if (std::exchange(m_shown, false))
    {
        std::cerr << CLEAR_LINE;
    }
}
} // namespace aoi
