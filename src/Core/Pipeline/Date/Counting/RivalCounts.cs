namespace IcePipeline.Pipeline.Date.Counting;

/// <summary>
/// Spacing cannot tell one layer a year from two, or from one every other year. So each count has these whole rivals, which fit
/// the spacing as well as it does. They are rare, and win only by brightness, by the climate or by another flight.
/// </summary>
internal static class RivalCounts
{
    // Prior odds, each shared between the two ways in which layers can alternate.
    private const double TwoToAYear = 0.02;
    private const double EveryOtherYear = 0.004;

    // How much fainter the mid-year layers may be.
    private static readonly double[] ContrastsDb = [0, 2, 4, 6, 9];

    /// <returns>Each rival, its accumulation as a multiple of the count's, and its odds against the count.</returns>
    public static IEnumerable<(int[] Ages, double RateFactor, double Odds)> Of(int[] ages, double[] overSummersDb)
    {
        var layers = ages.Zip(overSummersDb).Where(layer => layer.First > 0).ToArray();
        foreach (var parity in (int[])[0, 1])
        {
            var alternation = Alternation([.. layers.Select(layer => (layer.Second, layer.First % 2 == parity))]);
            yield return (Array.ConvertAll(ages, age => age <= 0 ? age : age % 2 == parity ? (age + 1) / 2 : 0), 2, TwoToAYear / 2 * alternation);
            yield return (Array.ConvertAll(ages, age => age <= 0 ? age : 2 * age - parity), 0.5, EveryOtherYear / 2);
        }
    }

    /// <summary>How much better the layers' power is explained if the summers among them are the brighter, than if all are alike.</summary>
    private static double Alternation((double Db, bool Summer)[] layers)
    {
        // The spread is not known. Its prior is worth four layers that lie 1.5 dB off.
        double Scatter(double contrastDb)
        {
            var (sum, squares) = (0.0, 0.0);
            foreach (var (db, summer) in layers)
            {
                var level = summer ? db : db + contrastDb;
                (sum, squares) = (sum + level, squares + level * level);
            }

            return squares - sum * sum / layers.Length + 4 * 1.5 * 1.5;
        }

        var alike = Scatter(0);
        return ContrastsDb.Average(contrastDb => Math.Pow(alike / Scatter(contrastDb), (layers.Length + 3) / 2.0));
    }
}
