namespace IcePipeline.Pipeline.Date.Counting;

/// <summary>Probability densities with tails a little heavier than the normal's, so that one odd year or echo does not decide a count.</summary>
internal static class Student
{
    /// <summary>Student's density with 15 degrees of freedom.</summary>
    public static double Density(double deviation, double spread)
    {
        var x = 1 / (1 + deviation * deviation / (15 * spread * spread));
        (x, var scale) = (x * x * x * x, 0.3924 / spread);
        return scale * x * x;
    }

    /// <summary>The density of a positive value whose logarithm has that distribution about the median's.</summary>
    public static double LogNormalDensity(double value, double median, double spread) => Density(Math.Log(value / median), spread) / value;

    /// <summary>The share of the distribution below a deviation, by a logistic curve.</summary>
    public static double Below(double deviation, double spread) => 1 / (1 + Math.Exp(-1.7 * deviation / spread));
}
