// SPDX-License-Identifier: GPL-2.0-only

#include "readers/vantage.h"

#include "readers/routing.h"

namespace aoi
{

void
Vantage::Examine(const Message& message, int64_t generated)
{
    const Hop& hop = message.hop;
    Signs& signs = m_signs[{std::string(hop.transmitter), message.NameFlow()}];
    signs.isMarkedSent = signs.isMarkedSent || hop.mark == Hop::SENT;
    signs.isForOne = signs.isForOne || !hop.isForAll;
    m_hasMarks = m_hasMarks || hop.mark == Hop::HEARD;
    if (hop.mark != Hop::UNMARKED)
    {
        m_isQuiet.try_emplace(std::string(hop.transmitter), true).first->second &=
            hop.mark == Hop::QUIET;
    }
    m_isRadio = m_isRadio || hop.medium != Hop::WIRE;
    if (generated >= 0 && generated < message.time + ROUNDING_NS)
    {
        const int64_t delay = message.time - generated;
        const bool isTooSoon = IsEcho(message) || delay < hop.leastDelay;
        signs.isTooSoon = signs.isTooSoon || (isTooSoon && hop.mark != Hop::HEARD);
        signs.isDelayed = signs.isDelayed || delay >= ROUNDING_NS;
    }
}

bool
Vantage::IsEcho(const Message& message)
{
    const Bytes head = message.head.From(0, SEQ_TS_SIZE_BYTES);
    const bool isEcho = message.time == m_lastTime && !message.sender.empty() &&
                        message.sender == m_lastDestination && head == m_lastHead;
    m_lastTime = message.time;
    m_lastDestination = message.destination;
    m_lastHead = head;
    return isEcho;
}

void
Vantage::Settle(const CaptureTotals& totals, const std::function<bool(const FlowName&)>& hasTimes)
{
    std::map<std::string, Addresses> suspects; // by link address, with their IP addresses
    bool hasContrast = m_hasMarks;
    const auto isQuiet = [](const auto& station) { return station.second; };
    if (std::count_if(m_isQuiet.begin(), m_isQuiet.end(), isQuiet) == 1 && m_hasMarks)
    {
        m_quietStation = std::find_if(m_isQuiet.begin(), m_isQuiet.end(), isQuiet)->first;
    }
    for (const auto& [path, signs] : m_signs)
    {
        const auto& [transmitter, flow] = path;
        const bool isTimed = hasTimes(flow);
        hasContrast = hasContrast || (isTimed && signs.isDelayed);
        if (isTimed && signs.isTooSoon)
        {
            suspects[transmitter].insert(flow.sender);
        }
        else if (signs.isMarkedSent || (!transmitter.empty() && transmitter == m_quietStation))
        {
            suspects.try_emplace(transmitter);
        }
        const bool isKnownSender = !transmitter.empty() || (signs.isMarkedSent && m_hasMarks);
        if (isKnownSender && signs.isForOne && !flow.destination.empty() &&
            !IsGroup(FormatAddress({flow.destination}), FormatAddress({flow.sender})))
        {
            m_passedOn[transmitter].insert(flow.destination);
        }
    }
    m_passedOn[""].insert(totals.passedOn.begin(), totals.passedOn.end());
    // A node has one address on a link, and mostly one of each IP version.
    const auto isOneNode = [](const Addresses& own) {
        return own.size() < 2 || (own.size() == 2 && own.begin()->size() != own.rbegin()->size());
    };
    if (totals.responders.size() == 1)
    {
        m_station = *totals.responders.begin();
    }
    else if (!hasContrast && !m_isRadio)
    {
        return; // the times may just be coarse, and delays of zero get their own warning
    }
    else if (suspects.size() == 1 && hasContrast &&
             (!suspects.begin()->first.empty() || isOneNode(suspects.begin()->second)))
    {
        m_station = suspects.begin()->first;
    }
    else
    {
        if (!suspects.empty() && hasContrast)
        {
            m_doubt = "packets of several senders are stamped too soon to have arrived, as if the "
                      "captures of several nodes were merged; give the receiver's alone";
        }
        else if (m_isRadio && !m_hasMarks)
        {
            m_doubt = "nothing shows which node took this capture, so any frames that it sent or "
                      "overheard count as receptions; if there are such, leave them out with "
                      "--where, or give a capture at the IP layer (in ns-3, EnablePcapIpv4)";
        }
        return;
    }
    m_senders = suspects[m_station];
    m_senders.erase("");
}

bool
Vantage::IsArrival(const Message& message) const
{
    const Hop& hop = message.hop;
    if ((hop.mark == Hop::SENT && m_hasMarks) ||
        (hop.mark == Hop::QUIET && hop.transmitter == m_quietStation))
    {
        return false;
    }
    if (!m_station.empty())
    {
        // What a radio overhears, the addressee may have missed.
        const bool isOverheard =
            hop.medium != Hop::WIRE && !hop.isForAll && hop.receiver != m_station;
        if (isOverheard || hop.transmitter == m_station || hop.origin == m_station)
        {
            return false;
        }
    }
    const auto relay = m_passedOn.find(hop.receiver);
    return m_senders.count(message.sender) == 0 &&
           (relay == m_passedOn.end() || relay->second.count(message.destination) == 0);
}

} // namespace aoi
