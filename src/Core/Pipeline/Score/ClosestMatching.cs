namespace IcePipeline.Pipeline.Score;

/// <summary>
/// Of the largest matchings, the one with the least total distance, by shortest augmenting paths. With several label maps
/// it matters which predicted pixels each one matches, not only how many.
/// </summary>
internal static class ClosestMatching
{
    private const int None = -1;

    // Whole numbers keep the comparisons exact.
    private const double CostPerPixel = 1000;

    /// <returns>For each true pixel its predicted one, or -1.</returns>
    public static int[] Match(Neighbourhoods neighbourhoods, List<int> predicted)
    {
        // Each predicted pixel also has a seat of its own, for staying unmatched, which costs more than any path.
        const long unmatchedCost = 1L << 40;
        var truths = neighbourhoods.TruePixels.Length;
        var seats = truths + neighbourhoods.PredictedCount;
        var (price, distance, cameFrom, visit) = (new long[seats], new long[seats], new int[seats], new int[seats]);
        int[] holder = [.. Enumerable.Repeat(None, seats)], seatOf = [.. Enumerable.Repeat(None, neighbourhoods.PredictedCount)];
        var (queue, settled) = (new PriorityQueue<int, long>(), new List<int>());
        long Cost(int member, int seat) => price[seat] + (seat >= truths ? unmatchedCost : (long)Math.Round(CostPerPixel * neighbourhoods.Distance(member, seat)));

        foreach (var start in predicted)
        {
            void Reach(int member, long from)
            {
                foreach (var seat in neighbourhoods.Of(member).Append(truths + member))
                {
                    var total = from + Cost(member, seat);
                    if (visit[seat] != start + 1 || total < distance[seat])
                    {
                        (visit[seat], distance[seat], cameFrom[seat]) = (start + 1, total, member);
                        queue.Enqueue(seat, total);
                    }
                }
            }

            queue.Clear();
            settled.Clear();
            Reach(start, 0);
            int end;
            while (queue.TryDequeue(out end, out var reached) && (reached > distance[end] || holder[end] != None))
            {
                if (reached == distance[end])
                {
                    settled.Add(end);
                    Reach(holder[end], reached - Cost(holder[end], end));
                }
            }

            settled.ForEach(seat => price[seat] += distance[end] - distance[seat]);
            for (var seat = end; seat != None;)
            {
                var member = holder[seat] = cameFrom[seat];
                (seat, seatOf[member]) = (seatOf[member], seat);
            }
        }

        return holder[..truths];
    }
}
