<?xml version="1.0"?>
<!-- A desktop arm with a turret, a shoulder, an elbow and a gripper whose right finger mirrors the left. -->
<robot name="Picker">
  <link name="foot"/>

  <joint name="turret" type="revolute">
    <parent link="foot"/>
    <child link="column"/>
    <origin xyz="0 0 0.05"/>
    <axis xyz="0 0 1"/>
    <limit lower="-2.6" upper="2.6" effort="8" velocity="3"/>
    <dynamics damping="0.05" friction="0.04"/>
  </joint>
  <link name="column">
    <inertial>
      <origin xyz="0 0 0.06"/>
      <mass value="0.9"/>
      <inertia ixx="0.0015" ixy="0" ixz="0" iyy="0.0015" iyz="0" izz="0.0008"/>
    </inertial>
  </link>

  <joint name="shoulder" type="revolute">
    <parent link="column"/>
    <child link="upper_arm"/>
    <origin xyz="0 0 0.12"/>
    <axis xyz="0 -1 0"/>
    <limit lower="-0.2" upper="1.9" effort="8" velocity="3"/>
    <dynamics damping="0.05" friction="0.04"/>
  </joint>
  <link name="upper_arm">
    <inertial>
      <origin xyz="0.12 0 0"/>
      <mass value="0.6"/>
      <inertia ixx="0.0002" ixy="0" ixz="0" iyy="0.0032" iyz="0" izz="0.0032"/>
    </inertial>
  </link>

  <!-- The elbow bends only downwards, so each point in reach has one solution. -->
  <joint name="elbow" type="revolute">
    <parent link="upper_arm"/>
    <child link="forearm"/>
    <origin xyz="0.25 0 0"/>
    <axis xyz="0 -1 0"/>
    <limit lower="-2.5" upper="-0.1" effort="4" velocity="3"/>
    <dynamics damping="0.03" friction="0.02"/>
  </joint>
  <link name="forearm">
    <inertial>
      <origin xyz="0.09 0 0"/>
      <mass value="0.35"/>
      <inertia ixx="0.0001" ixy="0" ixz="0" iyy="0.0012" iyz="0" izz="0.0012"/>
    </inertial>
  </link>

  <joint name="wrist" type="fixed">
    <parent link="forearm"/>
    <child link="palm"/>
    <origin xyz="0.2 0 0" rpy="0 1.5707963267948966 0"/>
  </joint>
  <link name="palm">
    <inertial>
      <mass value="0.15"/>
      <inertia ixx="0.00008" ixy="0" ixz="0" iyy="0.00003" iyz="0" izz="0.00008"/>
    </inertial>
  </link>

  <joint name="grip" type="prismatic">
    <parent link="palm"/>
    <child link="left_finger"/>
    <axis xyz="0 1 0"/>
    <limit lower="0" upper="0.04" effort="20" velocity="0.1"/>
    <dynamics damping="1"/>
  </joint>
  <link name="left_finger">
    <inertial>
      <origin xyz="0 0.005 0.04"/>
      <mass value="0.03"/>
      <inertia ixx="0.00001" ixy="0" ixz="0" iyy="0.00001" iyz="0" izz="0.000001"/>
    </inertial>
  </link>

  <joint name="grip_mirror" type="prismatic">
    <parent link="palm"/>
    <child link="right_finger"/>
    <axis xyz="0 1 0"/>
    <limit lower="-0.04" upper="0" effort="20" velocity="0.1"/>
    <mimic joint="grip" multiplier="-1"/>
    <dynamics damping="1"/>
  </joint>
  <link name="right_finger">
    <inertial>
      <origin xyz="0 -0.005 0.04"/>
      <mass value="0.03"/>
      <inertia ixx="0.00001" ixy="0" ixz="0" iyy="0.00001" iyz="0" izz="0.000001"/>
    </inertial>
  </link>

  <joint name="grasp_point" type="fixed">
    <parent link="palm"/>
    <child link="grasp"/>
    <origin xyz="0 0 0.05"/>
  </joint>
  <link name="grasp"/>
</robot>
