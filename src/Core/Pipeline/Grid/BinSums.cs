namespace IcePipeline.Pipeline.Grid;

/// <summary>Running sums over one year's bins in one part of a cell.</summary>
internal struct BinSums
{
    private int count, flights, lastFlight, unaidedCount;
    private double rates, squares, pickVariances, densityErrors, datingErrors, unaidedRates;

    /// <summary>The cell's rate from the sums of its parts; null if they have no bins.</summary>
    public static CellRate? Merge(ReadOnlySpan<BinSums> parts)
    {
        var (count, weight, squaredWeights, unaidedWeight, all) = (0, 0.0, 0.0, 0.0, default(BinSums));
        foreach (var part in parts)
        {
            // The flights over one part share its weight, so a line flown five times counts no more than one flown once.
            var each = 1.0 / Math.Max(1, part.flights);
            count += part.count;
            weight += each * part.count;
            squaredWeights += each * each * part.count;
            unaidedWeight += each * part.unaidedCount;
            all.unaidedCount += part.unaidedCount;
            all.rates += each * part.rates;
            all.squares += each * part.squares;
            all.pickVariances += each * each * part.pickVariances;
            all.densityErrors += each * part.densityErrors;
            all.datingErrors += each * part.datingErrors;
            all.unaidedRates += each * part.unaidedRates;
        }

        if (count == 0)
        {
            return null;
        }

        var mean = all.rates / weight;
        var spread = count == 1 ? double.NaN : Math.Sqrt(Math.Max(0, all.squares - weight * mean * mean) / (weight - squaredWeights / weight));

        // The bins' scatter holds their pick errors, and also the snow's own variation, of which the tracks are only a sample.
        // Flying a line again adds picks, but no places, so that part shrinks with the weight and not with the count.
        var independent = double.MaxNumber(Math.Sqrt(all.pickVariances) / weight, spread / Math.Sqrt(weight));
        return new CellRate(mean, count, spread, independent, all.densityErrors / weight, all.datingErrors / weight, all.unaidedRates / unaidedWeight, all.unaidedCount < count);
    }

    /// <param name="flight">Counted from 1. All the bins of one flight must be added before those of the next.</param>
    public void Add(in YearlyBin bin, int flight)
    {
        count++;
        flights += flight == lastFlight ? 0 : 1;
        lastFlight = flight;
        rates += bin.Rate;
        squares += bin.Rate * bin.Rate;
        pickVariances += bin.PickError * bin.PickError;
        densityErrors += bin.DensityError;
        datingErrors += bin.DatingError;
        unaidedCount += bin.LeansOnClimate ? 0 : 1;
        unaidedRates += bin.LeansOnClimate ? 0 : bin.Rate;
    }
}
