namespace IcePipeline.Pipeline.Date.Counting;

/// <summary>All the counts of a column, weighed together.</summary>
/// <param name="Ages">For each reflector.</param>
/// <param name="AgesWithoutClimate">The same if every accumulation were as likely as any other.</param>
/// <param name="MetresPerYear">The accumulation that the counts imply, as a geometric mean.</param>
/// <param name="ContrastDb">How much fainter than summers they make the crusts.</param>
/// <param name="NoRhythm">The probability that the reflectors are not yearly at all.</param>
/// <param name="HalvedOrDoubled">The probability that there are two layers to a year, or one every other year.</param>
/// <param name="FitsEarlierFlight">The probability that the snow since an earlier flight holds as many summers as there were.</param>
internal sealed record ColumnCount(
    AgeOdds[] Ages, AgeOdds[] AgesWithoutClimate, double MetresPerYear, double ContrastDb, double NoRhythm, double HalvedOrDoubled, double FitsEarlierFlight);
