// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_FRESH_QUEUE_DISC_H
#define AOI_FRESH_QUEUE_DISC_H

#include "ns3/queue-disc.h"

#include <list>
#include <optional>
#include <unordered_map>
#include <vector>

namespace ns3
{

/**
 * @ingroup aoi-age
 * Keeps only the newest datagram of each UDP flow, with all its fragments, and serves the flows in
 * turn. All other packets wait in order, and have one turn among them.
 *
 * It helps only where packets wait in it, and not in the device. AoiFreshQueueHelper sees to that.
 */
class AoiFreshQueueDisc : public QueueDisc
{
  public:
    static TypeId GetTypeId();

    AoiFreshQueueDisc();

    /// Why a packet was dropped: a newer datagram of its flow has come.
    static constexpr const char* REPLACED_DROP = "Replaced by a newer datagram";
    /// Why a packet was dropped: too many flows have a datagram waiting.
    static constexpr const char* TOO_MANY_FLOWS_DROP = "Too many flows";

  protected:
    void DoDispose() override;

  private:
    /// What is sent in one turn: a datagram, or the first of the other packets.
    struct Turn
    {
        Ptr<InternalQueue> packets;
        std::optional<uint64_t> flow{};  ///< whose newer datagram may still replace it
        std::optional<uint64_t> whole{}; ///< what its fragments have in common
    };

    using Turns = std::list<Turn>;

    bool DoEnqueue(Ptr<QueueDiscItem> item) override;
    Ptr<QueueDiscItem> DoDequeue() override;
    bool CheckConfig() override;
    void InitializeParams() override;

    Turns::iterator AddTurn(Turns::iterator before);
    bool EnqueueDatagram(Ptr<QueueDiscItem> item, uint64_t flow, std::optional<uint64_t> whole);
    bool EnqueueLaterFragment(Ptr<QueueDiscItem> item, uint64_t whole, bool isLast);

    Turns m_turns;                                           ///< in the order of service
    std::unordered_map<uint64_t, Turns::iterator> m_waiting; ///< by flow
    /// The datagrams whose last fragment has yet to come, and whether each has been replaced.
    std::unordered_map<uint64_t, bool> m_unfinished;
    std::vector<Ptr<InternalQueue>> m_spare;
};

} // namespace ns3

#endif // AOI_FRESH_QUEUE_DISC_H
