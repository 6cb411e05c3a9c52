namespace IcePipeline.Pipeline.Date.Climate;

/// <summary>The long-term means at one place, each with its standard error.</summary>
/// <param name="TemperatureCelsius">Of the firn at about 10 m.</param>
/// <param name="AccumulationMetresPerYear">In metres of water.</param>
/// <param name="AccumulationLogError">Of the natural logarithm, so 0.2 is about 20%.</param>
/// <param name="Source">Where the figures come from, in words.</param>
internal sealed record LocalClimate(double TemperatureCelsius, double TemperatureErrorKelvin, double AccumulationMetresPerYear, double AccumulationLogError, string Source)
{
    /// <summary>For a frame with no position, or off the ice sheets: central Greenland's means, with errors that span both ice sheets.</summary>
    public static LocalClimate Unknown { get; } = new(-26, 12, 0.25, 1, "central Greenland's climate, since the place is not known or not on an ice sheet");
}
