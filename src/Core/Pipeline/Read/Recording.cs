namespace IcePipeline.Pipeline.Read;

/// <summary>Where a frame comes from, as far as its own contents say.</summary>
/// <param name="Picture">It is a PNG, TIFF or JPEG, whatever its file is called.</param>
internal sealed record Recording(string? Season = null, string? Segment = null, string? Radar = null, bool Simulated = false, bool Picture = false);
