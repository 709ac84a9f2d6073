"""The app of `courseswarm serve`. It plans, checks and edits through the public API alone.

store/      the folder: uploads, how they are read, and numbered versions
view.py     one version, made ready for the pages
carrying.py, renumbering.py  what newer files keep of its edits and its periods
finishing.py  writes the folders of large versions, after their edits are safe
jobs.py     work that outlasts a request
changes.py  the jobs: each makes a version, or advice
workspace.py  all of these, as the pages share them
pages/      one file for each part of the app, with templates/ and static/
guards.py   what every request must pass
server.py   the socket, and the start and end of it all
"""
