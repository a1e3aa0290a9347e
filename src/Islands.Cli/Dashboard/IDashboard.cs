namespace Islands.Cli.Dashboard;

/// <summary>An open dashboard. Commands know only this, so that the web server is not loaded unless one is asked for.</summary>
internal interface IDashboard : IDisposable
{
    /// <summary>Starts to answer with the page at each path, or null where there is none, and tells the user where.</summary>
    void Show(Func<string, LivePage?> pageAt);
}
