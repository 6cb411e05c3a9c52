using System.Text;

namespace IcePipeline.Formats.Tables;

/// <summary>A column that a reader looks for. A heading matches only if it is one of the names, alone or followed by one of the units.</summary>
/// <param name="Names">As <see cref="Key"/> spells them.</param>
/// <param name="Units">The factor to the reader's own unit, by the unit's key. Null for a column of text.</param>
internal sealed record TableColumn(string[] Names, IReadOnlyDictionary<string, double>? Units = null)
{
    public static TableColumn Text(params string[] names) => new(names);

    public static TableColumn Number(params string[] names) => new(names, new Dictionary<string, double>());

    public static TableColumn Latitude { get; } = new(["latitude", "lat"], Degrees("n", "north"));

    public static TableColumn Longitude { get; } = new(["longitude", "lon", "long"], Degrees("e", "east"));

    /// <summary>Only the letters and digits, in lower case: "Density (kg/m³)" is "densitykgm3".</summary>
    public static string Key(string text) =>
        string.Concat(text.Replace('³', '3').Replace('²', '2').Replace('¹', '1').Normalize(NormalizationForm.FormKC).Where(char.IsAsciiLetterOrDigit)).ToLowerInvariant();

    /// <summary>A table of units from their factors and spellings, which are separated by spaces.</summary>
    public static Dictionary<string, double> UnitsOf(params (double Factor, string Spellings)[] units) =>
        units.SelectMany(unit => unit.Spellings.Split(' '), (unit, spelling) => (spelling, unit.Factor)).ToDictionary();

    /// <returns>The unit that the heading names; empty if it names none; null if it is not this column's heading.</returns>
    public string? UnitIn(string heading)
    {
        var key = Key(heading);
        return Names.Where(name => key.StartsWith(name, StringComparison.Ordinal))
            .Select(name => key[name.Length..])
            .SelectMany(unit => unit is ['i', 'n', _, ..] ? [unit, unit[2..]] : new[] { unit })
            .FirstOrDefault(unit => unit.Length == 0 || Units?.ContainsKey(unit) == true);
    }

    private static Dictionary<string, double> Degrees(params string[] directions) =>
        (from unit in "deg degree degrees dd decimaldegrees wgs84 ".Split(' ') from direction in directions.Append("") select unit + direction).ToDictionary(unit => unit, _ => 1.0);
}

/// <summary>Where a table has a column.</summary>
/// <param name="Factor">From the column's unit to the reader's own; null if the table names no unit.</param>
internal sealed record FoundColumn(int Index, string Heading, string Unit, double? Factor);
