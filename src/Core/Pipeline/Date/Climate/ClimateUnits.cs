using System.Text.RegularExpressions;
using IcePipeline.Formats.Tables;
using IcePipeline.Pipeline.Date.Firn;

namespace IcePipeline.Pipeline.Date.Climate;

/// <summary>The units of climate models, however they are spelt.</summary>
internal static partial class ClimateUnits
{
    private const double DaysPerYear = 365.25;

    /// <summary>No firn is as warm as 100 °C or as cold as 100 K, so the value tells its unit.</summary>
    public static double Celsius(double degrees) => degrees > 100 ? degrees - 273.15 : degrees;

    /// <summary>The factor from a map's values to metres of water a year. An amount with no time in its unit is that of its step, or of a mean year.</summary>
    /// <param name="step">Null for a long-term mean.</param>
    /// <returns>Null if the unit is not one of accumulation.</returns>
    public static double? MetresPerYear(string units, TimeStep? step)
    {
        var match = Accumulation().Match(Metres().Replace(TableColumn.Key(units), "m").Replace("milli", "m", StringComparison.Ordinal).Replace("centi", "c", StringComparison.Ordinal));
        var days = match.Groups["time"].Value switch
        {
            "s" or "sec" or "second" => 1 / 86_400.0,
            "d" or "day" => 1,
            "mo" or "mon" or "month" => step is { Days: >= 28 and <= 31 } month ? month.Days : DaysPerYear / 12,
            "" => step?.Days ?? DaysPerYear,
            _ => DaysPerYear,
        };
        var metres = match.Groups["length"].Value switch { "m" => 1, "cm" => 0.01, _ => 0.001 };
        return match.Success ? metres * (match.Groups["ice"].Success ? HerronLangway.IceDensity : 1) * DaysPerYear / days : null;
    }

    [GeneratedRegex("met(er|re)s?")]
    private static partial Regex Metres();

    [GeneratedRegex("^(kg(per)?m2|(?<length>mm|cm|m)(of)?(w(ater)?e(q|quivalent)?|(?<ice>i(ce)?e(q|quivalent)?|ice))?)((per)?(?<time>s|sec|second|d|day|mo|mon|month|a|y|yr|year)1?)?$")]
    private static partial Regex Accumulation();
}
