using IcePipeline.Common;

namespace IcePipeline.Formats.NetCdf;

/// <summary>A variable of a NetCDF file of either kind. Its values are read when they are asked for.</summary>
/// <param name="Attribute">Gives an attribute's text, its first number, or null.</param>
/// <param name="ReadStored">Gives the values as they are stored, for a start and a count along the first dimension.</param>
internal sealed record NetCdfVariable(string Name, string[] Dimensions, int[] Shape, Func<string, object?> Attribute, Func<int, int, double[]> ReadStored)
{
    // NetCDF fills what was never written with 9.97e36, and MAR marks missing values with -1e34 or -1e19.
    private const double LeastFill = 1e18;

    /// <summary>The number of values for one index of the first dimension.</summary>
    public long SlabLength => (long)Shape.Skip(1).Aggregate(1.0, (product, length) => product * length);

    public string? Text(string attribute) => Attribute(attribute) as string;

    public double? Number(string attribute) => Attribute(attribute) as double?;

    public double[] Read() => Read(0, Shape is [var length, ..] ? length : 1);

    /// <summary>With the scale and offset applied, and NaN for what is missing (CF conventions, 8.1).</summary>
    public double[] Read(int start, int count)
    {
        InputLimits.Check($"the length of {Name}", (long)((double)count * SlabLength), InputLimits.VariableLength);
        var (fill, missing) = ((float)(Number("_FillValue") ?? double.NaN), (float)(Number("missing_value") ?? double.NaN));
        var (scale, offset) = (Number("scale_factor") ?? 1, Number("add_offset") ?? 0);
        var values = ReadStored(start, count);
        foreach (ref var value in values.AsSpan())
        {
            // Writers often give a single-precision variable a double-precision mark.
            value = (float)value == fill || (float)value == missing || !(Math.Abs(value) < LeastFill) ? double.NaN : value * scale + offset;
        }

        return values;
    }
}
