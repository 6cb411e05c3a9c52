using IcePipeline.Common;

namespace IcePipeline.Pipeline.Date.Stacking;

/// <summary>One reflector along a segment.</summary>
/// <param name="family">The horizons whose order is known. A new family begins after a gap that no layer crosses.</param>
internal sealed class LinkedHorizon(int family)
{
    public int Family => family;

    /// <summary>Its depth in the family's latest block. Where it does not show, it is carried along between its neighbours.</summary>
    public double Row { get; set; }

    public int SeenBlocks { get; set; }

    public int UnseenBlocks { get; set; }

    public bool Traced { get; set; }

    /// <summary>The longer it was seen, the longer it is looked for.</summary>
    public bool IsForgotten => UnseenBlocks > Math.Clamp(Traced ? 20 * SeenBlocks : 2 * SeenBlocks, 2, 150);
}

/// <summary>
/// Says which echoes in successive blocks are one horizon. The traced layers show how the depths have changed, and the whole
/// pattern of echoes then decides. So a layer keeps its identity where its picks fade, or stray to a crust beside it.
/// </summary>
internal sealed class HorizonLinker
{
    // What a shared layer number adds to a pair's score: enough unless the pattern says otherwise.
    private const double SameLayerBonus = 4;
    private const double PlaceErrorRows = 0.75, DriftRowsPerBlock = 0.4, LargestErrorRows = 2;

    private readonly List<List<LinkedHorizon>> _families = [];
    private readonly Dictionary<int, LinkedHorizon> _horizonOfLayer = [];

    /// <summary>Each family's horizons from the top down, the largest family first.</summary>
    public IEnumerable<LinkedHorizon> Horizons => _families.OrderByDescending(family => family.Sum(horizon => horizon.SeenBlocks)).SelectMany(family => family);

    /// <summary>The horizon of each echo of the next block.</summary>
    public LinkedHorizon[] Link(List<Echo> echoes)
    {
        LinkedHorizon?[] byNumber = [.. echoes.Select(echo => echo.Layers.Select(_horizonOfLayer.GetValueOrDefault).OfType<LinkedHorizon>().FirstOrDefault())];
        var number = byNumber.OfType<LinkedHorizon>().CountBy(horizon => horizon.Family).DefaultIfEmpty(new(_families.Count, 0)).MaxBy(votes => votes.Value).Key;
        if (number == _families.Count)
        {
            _families.Add([]);
        }

        var family = _families[number];
        Move(family, Guides([.. byNumber.Zip(echoes).Where(pair => pair.First?.Family == number).Select(pair => (pair.First!.Row, pair.Second.Row))]));
        var horizons = Match(family.FindAll(horizon => !horizon.IsForgotten || byNumber.Contains(horizon)), echoes, byNumber);
        Move(family, [(0, 0), .. horizons.Zip(echoes).Where(pair => pair.First is { Row: > 0 }).Select(pair => (pair.First!.Row, pair.Second.Row))]);

        family.ForEach(horizon => horizon.UnseenBlocks++);
        foreach (var (at, echo) in echoes.Index())
        {
            if (horizons[at] is not { } horizon)
            {
                family.Add(horizon = horizons[at] = new LinkedHorizon(number));
            }

            (horizon.Row, horizon.SeenBlocks, horizon.UnseenBlocks) = (echo.Row, horizon.SeenBlocks + 1, 0);
            horizon.Traced |= echo.Layers.Length > 0;
            Array.ForEach(echo.Layers, layer => _horizonOfLayer[layer] = horizon);
        }

        _families[number] = [.. family.Where(horizon => horizon.Traced || !horizon.IsForgotten).OrderBy(horizon => horizon.Row)];
        return horizons!;
    }

    private static LinkedHorizon?[] Match(List<LinkedHorizon> known, List<Echo> echoes, LinkedHorizon?[] byNumber)
    {
        var expected = known.ConvertAll(horizon =>
            (horizon.Row, Math.Min(LargestErrorRows, Math.Sqrt(PlaceErrorRows * PlaceErrorRows + DriftRowsPerBlock * DriftRowsPerBlock * horizon.UnseenBlocks))));
        double Bonus(int horizon, int echo) =>
            byNumber[echo] == known[horizon] ? SameLayerBonus
            : Math.Abs(echoes[echo].Row - known[horizon].Row) > 5 + 0.02 * known[horizon].Row ? double.NaN
            : 0.25 * Math.Log(Math.Min(known[horizon].SeenBlocks, 50)) + (known[horizon].Traced == echoes[echo].Layers.Length > 0 ? 0.75 : 0);

        var horizons = new LinkedHorizon?[echoes.Count];
        foreach (var (horizon, echo) in new PatternMatch(expected, echoes.ConvertAll(echo => echo.Row), FromSurface: true).Best(Bonus).Pairs)
        {
            horizons[echo] = known[horizon];
        }

        return horizons;
    }

    /// <summary>Where the numbered layers were and are. One that moved unlike those on both sides of it has strayed, and is moved as they did.</summary>
    private static List<(double Was, double Is)> Guides(List<(double Was, double Is)> layers)
    {
        layers = [.. layers.Where(layer => layer.Was > 0).Order()];
        var stretch = Quantiles.Median(layers.Select(layer => (float)(layer.Is / layer.Was)));
        var shifts = layers.ConvertAll(layer => (float)(layer.Is - stretch * layer.Was));
        List<(double Was, double Is)> guides = [(0, 0)];
        foreach (var (at, layer) in layers.Index())
        {
            var row = stretch * layer.Was + (at == layers.Count - 1 ? shifts[at] : Quantiles.Median([at == 0 ? 0 : shifts[at - 1], shifts[at], shifts[at + 1]]));
            if (layer.Was > guides[^1].Was && row > guides[^1].Is)
            {
                guides.Add((layer.Was, row));
            }
        }

        return guides;
    }

    private static void Move(List<LinkedHorizon> family, List<(double Was, double Is)> guides) =>
        family.ForEach(horizon => horizon.Row = Levelling.Interpolate(guides, horizon.Row));
}
