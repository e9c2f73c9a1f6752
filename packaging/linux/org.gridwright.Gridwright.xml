<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-gridwright">
    <comment>Gridwright study</comment>
    <sub-class-of type="application/json"/>
    <icon name="org.gridwright.Gridwright"/>
    <glob pattern="*.gridwright"/>
  </mime-type>
</mime-info>
