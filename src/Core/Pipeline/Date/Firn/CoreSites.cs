using IcePipeline.Formats.Tables;

namespace IcePipeline.Pipeline.Date.Firn;

/// <summary>Tells which core each row of a table is from. People type a core's name and place on its first row only, or not quite alike on every row.</summary>
internal sealed class CoreSites
{
    private readonly Dictionary<(string Name, double Latitude, double Longitude), Site> _byRow = [];
    private readonly Dictionary<string, Site> _latestByName = [];
    private Site? _above;

    /// <summary>Holds the rows that have no name, and mark their position as missing.</summary>
    public Site Unknown { get; } = new("");

    public IEnumerable<Site> All => _byRow.Values.Distinct().Append(Unknown).Where(site => site.Samples.Count > 0);

    public Site Of(string profile, double latitude, double longitude)
    {
        var name = TextTable.NameKey(profile);
        var likely = name.Length == 0 ? _above : _latestByName.GetValueOrDefault(name);

        // An unknown degree differs from none.
        var site = likely is not null && !(Math.Abs(latitude - likely.Latitude) > 0 || Math.Abs(longitude - likely.Longitude) > 0) ? likely
            : _byRow.GetValueOrDefault((name, latitude, longitude)) ?? new Site(profile);
        (site.Latitude, site.Longitude) = (double.IsNaN(latitude) ? site.Latitude : latitude, double.IsNaN(longitude) ? site.Longitude : longitude);
        return _above = _latestByName[name] = _byRow[(name, site.Latitude, site.Longitude)] = site;
    }

    internal sealed class Site(string profile)
    {
        public string Profile => profile;

        public double Latitude { get; set; } = double.NaN;

        public double Longitude { get; set; } = double.NaN;

        /// <summary>The least depth at which a sample begins, in the table's unit.</summary>
        public double Top { get; set; } = double.PositiveInfinity;

        public List<(double Depth, double Density)> Samples { get; } = [];
    }
}
