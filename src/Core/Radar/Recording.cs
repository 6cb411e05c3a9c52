namespace IcePipeline.Radar;

/// <summary>Where a frame comes from, as far as its own contents say.</summary>
internal sealed record Recording(string? Season = null, string? Segment = null, string? Radar = null, bool Simulated = false);
