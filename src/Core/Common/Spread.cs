namespace IcePipeline.Common;

internal static class Spread
{
    /// <summary>Up to <paramref name="count"/> places all over a picture's array. Steps of the golden ratio never fall in with its rows.</summary>
    public static IEnumerable<int> Indices(int length, int count) =>
        length <= count ? Enumerable.Range(0, length) : Enumerable.Range(0, count).Select(index => (int)(Fraction(index * 0.6180339887498949) * length));

    private static double Fraction(double value) => value - Math.Floor(value);
}
